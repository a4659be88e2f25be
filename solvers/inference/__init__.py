"""A sampler and its diagnostics. Nothing here knows of fish."""
