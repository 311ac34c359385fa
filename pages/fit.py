from vgdash.pages.fit.controls import show

show()
