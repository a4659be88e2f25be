"""How bad input is reported."""

from collections.abc import Iterable, Iterator, Mapping
from contextlib import contextmanager
from difflib import get_close_matches


class InputError(ValueError):
    """Input that cannot be used. The message says what is wrong and what is allowed."""


class CellsError(InputError):
    """Can point to cells of a table. Each is a row, counted from 0, and a column's name."""

    cells: tuple[tuple[int, str], ...] = ()


class ParameterError(CellsError):
    """One parameter is at fault, so the page can show `reason` at its control.

    `fix` holds values that would mend it, which the page offers as a button named `fix_label`.
    """

    def __init__(
        self, name: str, reason: str, fix: Mapping[str, object] | None = None, fix_label: str = ""
    ) -> None:
        super().__init__(f"{name}: {reason}")
        self.name, self.reason, self.fix, self.fix_label = name, reason, fix, fix_label

    def __reduce__(self) -> tuple[object, ...]:
        """Lets the error cross to another process, as in a user's multiprocessing pool."""
        return type(self), (self.name, self.reason, self.fix, self.fix_label)


@contextmanager
def prefixed(opening: str) -> Iterator[None]:
    """Says where an `InputError` from inside belongs, such as in which file."""
    try:
        yield
    except InputError as error:
        raise InputError(f"{opening}: {error}") from None


def quoted(value: object) -> str:
    """A user's value, short and on one line, to put in a message."""
    try:
        text = " ".join(str(value).split())
    except (ValueError, RecursionError):  # Python refuses to print a huge integer.
        text = "…"
    text = "".join(character if character.isprintable() else "?" for character in text[:41])
    return f'"{text[:39]}…"' if len(text) > 40 else f'"{text}"'


def unknown(kind: str, name: object, known: Iterable[str], hint: str = "") -> InputError:
    """The error for a name that does not exist, with the nearest that does."""
    names = list(known)
    close = get_close_matches(str(name)[:100].lower(), names, n=1, cutoff=0.6)
    suggestion = f' Did you mean "{close[0]}"?' if close else ""
    if close and str(name).strip() == close[0]:
        suggestion = " Remove the spaces around it."
    choices = hint or f"Choose from: {', '.join(names)}."
    return InputError(f"There is no {kind} {quoted(name)}.{suggestion} {choices}")
