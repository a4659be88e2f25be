"""Step three: what each series is, across all the files, with the user's corrections."""
