"""All paths of a user's function on one set system, and the worst weights on each."""
