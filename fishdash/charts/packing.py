"""A figure's data in the form that Plotly's script reads fastest."""

import base64

import numpy as np


def packed(item: object) -> object:
    """Arrays travel as single-precision bytes: ample for drawing, and a quarter of the size."""
    if isinstance(item, dict):
        return {key: packed(value) for key, value in item.items()}
    if isinstance(item, list):
        return [packed(value) for value in item]
    if not isinstance(item, np.ndarray):
        return item
    if item.dtype.kind == "f" and item.size < 8:
        return np.ma.masked_invalid(item).tolist()  # JSON has no NaN.
    if item.dtype.kind not in "fiu" or item.size < 8:
        return item.tolist()
    kind = "u1" if item.dtype == np.uint8 else "f4"
    data = base64.b64encode(item.astype(f"<{kind}").tobytes()).decode()
    return {"dtype": kind, "bdata": data, "shape": ",".join(map(str, item.shape))}
