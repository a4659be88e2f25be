"""Surplus-production models fitted to a stock's history."""
