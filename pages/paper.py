from vgdash.pages.paper.controls import show

show()
