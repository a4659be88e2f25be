"""The files and corrections that assets/data.js sends."""

from collections.abc import Callable
from typing import TypeVar

from fishdash.cache import memo
from fishdash.data.reading import Choices, Source
from fishdash.rounds.files import Files
from fishdash.ui import jobs
from fishdash.ui.files import uploaded_bytes
from fishdash.ui.wire import Uploads

Output = TypeVar("Output")

_LARGE_CHARACTERS = 2_000_000


def attended(work: Callable[[Uploads], Output], request: Uploads) -> Output:
    """An update works out last year's advice, so even small files may take long."""
    large = sum(len(file["content"]) for file in request["files"]) > _LARGE_CHARACTERS
    return jobs.run("read", "long" if large else "unknown", {}, work, request)


def files_of(request: Uploads) -> Files:
    memo.current_tally().before_solving()  # Nothing of a file is cached, so it always takes a turn.
    choices = Choices(request["stock"], request["roles"], request["units"], request["decimal"])
    sources = [Source(file["name"], uploaded_bytes(file["content"])) for file in request["files"]]
    return Files(sources, choices)
