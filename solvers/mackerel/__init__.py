"""An age-structured stock, with one fishing mortality a year. From Ni, chapter 1."""
