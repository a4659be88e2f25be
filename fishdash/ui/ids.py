"""Ids of the components that come in sets. The scripts in assets/ build the same ones."""

import json
from typing import Any


def of(kind: str, name: object) -> dict[str, object]:
    return {"kind": kind, "name": name}


def in_page(kind: str, name: str) -> str:
    """The id as it stands in the document."""
    return json.dumps(of(kind, name), separators=(",", ":"))


def attributes(**values: str) -> dict[str, Any]:
    """Keyword arguments for attributes such as `aria-label`."""
    return {name.replace("_", "-"): value for name, value in values.items()}
