"""Mature and immature fish, caught in two seasons. From Ni and Sandal (2019)."""
