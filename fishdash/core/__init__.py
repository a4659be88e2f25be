"""What a model declares and returns: parameters, scenarios, findings and errors."""
