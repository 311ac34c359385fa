from vgdash.pages.admissibility.controls import show

show()
