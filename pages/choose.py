from vgdash.pages.choose.controls import show

show()
