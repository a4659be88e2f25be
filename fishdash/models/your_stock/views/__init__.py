"""The views of Your stock, with their words and charts."""
