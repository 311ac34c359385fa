from vgdash.pages.compare.controls import show

show()
