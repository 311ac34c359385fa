"""Arrays, checks of arguments, Bessel functions and quadrature. Nothing here knows about options."""
