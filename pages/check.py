from vgdash.pages.check.controls import show

show()
