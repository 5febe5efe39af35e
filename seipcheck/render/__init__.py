"""Reports for people: the terminal, HTML and plots."""
