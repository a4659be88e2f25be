"""The files and corrections that assets/data.js sends."""

from collections.abc import Callable
from typing import TypeVar

from fishdash.cache import memo
from fishdash.data.reader import read
from fishdash.data.reading import Choices, Reading, Source
from fishdash.ui import jobs
from fishdash.ui.files import uploaded_bytes
from fishdash.ui.wire import Files

Output = TypeVar("Output")

_LARGE_CHARACTERS = 2_000_000


def attended(work: Callable[[Files], Output], request: Files) -> Output:
    large = sum(len(file["content"]) for file in request["files"]) > _LARGE_CHARACTERS
    return jobs.run("read", "long" if large else "short", {}, work, request)


def reading_of(request: Files) -> Reading:
    memo.current_tally().before_solving()  # Nothing of a file is cached, so it always takes a turn.
    choices = Choices(request["stock"], request["roles"], request["units"], request["decimal"])
    sources = [Source(file["name"], uploaded_bytes(file["content"])) for file in request["files"]]
    return read(sources, choices)
