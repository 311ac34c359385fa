from vgdash.pages.lessons.controls import show

show()
