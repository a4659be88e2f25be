"""The `steady` analysis: what each steady plan trades between safety, steadiness and value."""
