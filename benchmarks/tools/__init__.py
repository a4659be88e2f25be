"""Timing, servers and a browser, which the tests use too."""
