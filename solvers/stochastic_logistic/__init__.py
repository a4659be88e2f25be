"""One stock in a noisy environment. From Brites (2017) and the UAB report on optimal harvesting."""
