"""Closed-loop trials of harvest rules on draws of the production model."""
