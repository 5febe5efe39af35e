"""A user's function, run on weights that record how it compares them."""
