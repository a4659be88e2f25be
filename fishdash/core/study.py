"""Which study a tab shows, with its settings as they were typed or stood in a link."""

from dataclasses import asdict, dataclass

TOOLS = {
    "results": "Results",
    "compare": "Compare",
    "matters": "What matters",
    "sweep": "Sweep",
    "wrong": "If we are wrong",
}
_USES = {
    "compare": ("pinned",),
    "matters": ("step",),
    "sweep": ("vary", "by", "figure"),
    "wrong": ("pinned",),
}


@dataclass(frozen=True)
class Study:
    tool: str = "results"
    pinned: str = ""
    """The text of a scenario file."""
    vary: str = ""
    """A range, as `fishdash sweep --vary` takes it."""
    by: str = ""
    """A second one."""
    figure: str = ""
    step: str = ""

    def in_use(self) -> dict[str, str]:
        """The settings that a link needs."""
        used = ("tool", *_USES[self.tool]) if self.tool in _USES else ()
        return {name: text for name, text in asdict(self).items() if text and name in used}
