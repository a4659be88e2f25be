"""Second implementations, to race against and to test with."""
