"""The `fishdash` command."""
