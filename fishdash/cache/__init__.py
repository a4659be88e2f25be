"""The cache of solver results, shared between processes. It may be deleted at any time."""
