"""For the what-if tests."""


def mentions(findings, words):
    return any(words in str(warning) for warning in findings.warnings)
