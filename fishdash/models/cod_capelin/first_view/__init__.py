"""The `policy` analysis: the steady plan and the optimum, in words, tables and charts."""
