"""Figures and warnings in words."""
