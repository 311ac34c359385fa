from vgdash.pages.convergence.controls import show

show()
