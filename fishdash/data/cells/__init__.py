"""Step one: from a file's bytes to a grid of cells."""
