"""A simulated user, who sends the requests that a tab sends."""

import json
import secrets
from typing import Any

from benchmarks.tools.servers import fetch
from fishdash.models import find_model
from fishdash.ui import settling, solving, wire

JSON = {"Content-Type": "application/json"}
TAB = "/_tab"
UPDATE = "/_dash-update-component"


def controls(model_name: str, view: str = "policy", boxes: Any = (), **changes: Any) -> Any:
    """A tab's controls, with a wish for the answer and every card. `boxes` are those of a study."""
    model = find_model(model_name)
    values = {**model.preset().values, **changes}
    return {
        "model": model.name,
        "preset": model.preset().name,
        "notices": [],
        "view": view,
        "name": "",
        "entries": {p.name: p.entry(values[p.name]) for p in model.parameters},
        "boxes": {"tool": "results", **dict(boxes)},
        "want": "answer",
    }


class Visitor:
    def __init__(self, port: int) -> None:
        self.port, self.page, self.serial = port, secrets.token_hex(16), 0

    def request(self, asked: Any) -> bytes:
        self.serial += 2
        return json.dumps(asked | {"page": self.page, "serial": self.serial}).encode()

    def solve(self, asked: Any) -> Any:
        """The reply, or None if the work was dropped."""
        response = fetch(self.port, TAB, "POST", self.request(asked), JSON)
        assert response.status in (200, 204), (response.status, response.body[:200])
        return json.loads(response.body) if response.body else None

    def cancel(self) -> None:
        fetch(self.port, f"/_work/{self.page}/{self.serial}", "DELETE")

    def progress(self) -> Any:
        return json.loads(fetch(self.port, f"/_work/{self.page}/{self.serial}").body)


def is_right(asked: Any, reply: Any) -> bool:
    """Whether every word, figure and chart equals that of a direct solve in this process."""
    direct = solving.shown(settling.settled(asked).stored, asked.get("cards"), ())
    return bool(reply.get("shown") == json.loads(wire.to_json(direct)))
