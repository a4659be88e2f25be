"""What the proving ground found, in one line for each set of assumptions (docs/coverage.md)."""

PROVING_GROUND = {"robust": "", "basic": ""}
