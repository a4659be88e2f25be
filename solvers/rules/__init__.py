"""The one harvest rule, its scores, and the search for the best safe one, for any population."""
