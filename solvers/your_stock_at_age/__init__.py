"""A stock with an assessment by age: its forecast, reference points and trials of rules."""
