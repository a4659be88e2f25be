"""The `policy` analysis: the optimum, in words, tables and maps."""
