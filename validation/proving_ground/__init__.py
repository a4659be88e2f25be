"""The proving ground: FishDash manages simulated stocks with ages, beside other methods.

`python -m validation.proving_ground` runs it, and writes docs/coverage.md.
"""
