"""The dashboard. The browser holds all of the user's state; the server holds only a cache."""
