"""Closed-loop trials of harvest rules (management strategy evaluation), for any population.

A `trial.Trial` has the field's four parts, and each can be replaced alone:

- the operating model, which is the true stock: `trial.OperatingModel`, one for each population;
- the observation model, which is what the manager sees of it: `observation.py`;
- the management procedure, which sets the quota: `rule.py`, with a module for each family of rules;
- the implementation model, which is what the fleet then tries to catch: `implementation.py`.

A stress test is another value for one of them (`stress.py`).
"""
