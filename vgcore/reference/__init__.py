"""The exact price: the saddle point, and the path through it."""
