"""Tells a file that holds a scenario from a file of data."""

import json


def scenario_in(content: bytes) -> bytes | None:
    """Its JSON, which is yet to be checked."""
    start = content[:64].decode(json.detect_encoding(content), "ignore")
    return content if start.lstrip().startswith("{") else None
