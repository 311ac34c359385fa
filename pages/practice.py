from vgdash.pages.practice.controls import show

show()
