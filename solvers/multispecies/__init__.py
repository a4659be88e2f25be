"""Any number of interacting species, steered to stock targets. From Bayón et al."""
