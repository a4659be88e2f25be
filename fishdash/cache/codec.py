"""Solver inputs and results as plain bytes.

The bytes are a checksum, a JSON outline and the raw arrays. They name no class: the reader builds
only the type that the cached function declares, so stored data can never choose what code runs.
"""

import dataclasses
import hashlib
import json
import struct
import types
import typing
import zlib
from functools import cache
from typing import Any

import numpy as np

_HEAD = struct.Struct("<II")  # The checksum of the rest, and the length of the outline.
_NUMERIC_KINDS = "fiub"
_PLAIN = frozenset([float, int, bool, str, types.NoneType])


def encode(value: object) -> bytes:
    outline, buffers = _parts(value)
    body = b"".join([outline, *buffers])
    return _HEAD.pack(zlib.crc32(body), len(outline)) + body


def digest(value: object) -> str:
    outline, buffers = _parts(value)
    hashed = hashlib.sha256(outline)
    for buffer in buffers:
        hashed.update(buffer)
    return hashed.hexdigest()


def _parts(value: object) -> tuple[bytes, list[bytes]]:
    buffers: list[bytes] = []
    return json.dumps(_outline(value, buffers), separators=(",", ":")).encode(), buffers


def decode(data: bytes, kind: Any) -> Any:
    """Raises ValueError if the bytes are damaged or are not of this kind."""
    try:
        checksum, length = _HEAD.unpack_from(data)
        body = memoryview(data)[_HEAD.size :]
        if zlib.crc32(body) != checksum:
            raise ValueError("wrong checksum")
        return _build(json.loads(bytes(body[:length])), kind, body[length:])
    except (struct.error, KeyError, TypeError, IndexError) as error:
        raise ValueError("not the expected structure") from error


def _outline(value: object, buffers: list[bytes]) -> Any:
    if type(value) in _PLAIN:  # First, as a key may hold thousands of them.
        return value
    if isinstance(value, np.ndarray):
        if value.dtype.kind not in _NUMERIC_KINDS:
            raise TypeError(f"An array of {value.dtype} cannot be cached.")
        start = sum(map(len, buffers))
        buffers.append(value.tobytes())
        return {"dtype": value.dtype.str, "shape": value.shape, "start": start}
    if isinstance(value, np.generic):
        return value.item()
    if dataclasses.is_dataclass(value):
        names = _field_names(value.__class__)
        return [_outline(getattr(value, name), buffers) for name in names]
    if isinstance(value, list | tuple):
        # The names of a named tuple are never read back. They tell two kinds apart in a digest.
        buffers += [" ".join(value._fields).encode()] if hasattr(value, "_fields") else []
        return [_outline(item, buffers) for item in value]
    if isinstance(value, str | float | int):
        return value
    raise TypeError(f"A {type(value).__name__} cannot be cached.")


def _build(outline: Any, kind: Any, buffers: memoryview) -> Any:
    if isinstance(outline, dict):
        dtype, shape = np.dtype(outline["dtype"]), outline["shape"]
        if dtype.kind not in _NUMERIC_KINDS:
            raise ValueError("not a numeric array")
        flat = np.frombuffer(buffers, dtype, int(np.prod(shape)), outline["start"])
        return flat.reshape(shape).copy()  # Aligned and writable, as the kernels were compiled for.
    if not isinstance(outline, list):
        return outline
    origin, members = typing.get_origin(kind), typing.get_args(kind)
    if origin in (typing.Union, types.UnionType):
        return _build(outline, next(m for m in members if m is not type(None)), buffers)
    if origin is list or (origin is tuple and members[-1] is Ellipsis):
        return origin(_build(item, members[0], buffers) for item in outline)
    kinds = members if origin is tuple else _field_kinds(kind)
    items = [_build(item, member, buffers) for item, member in zip(outline, kinds, strict=True)]
    return tuple(items) if origin is tuple else kind(*items)


@cache
def _field_names(kind: type) -> tuple[str, ...]:
    return tuple(field.name for field in dataclasses.fields(kind))


@cache
def _field_kinds(kind: Any) -> tuple[Any, ...]:
    """Of a dataclass or a named tuple."""
    hints = typing.get_type_hints(kind)
    if hasattr(kind, "_fields"):
        return tuple(hints[name] for name in kind._fields)
    return tuple(hints[field.name] for field in dataclasses.fields(kind))
