from vgdash.pages.singularities.controls import show

show()
