from vgdash.pages.start.controls import show

show()
