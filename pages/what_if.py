from vgdash.pages.what_if.controls import show

show()
