"""Building blocks for charts. A figure is plain data, so drawing one costs no validation."""
