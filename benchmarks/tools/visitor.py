"""A simulated user, who sends the requests that a tab sends."""

import json
import secrets
from typing import Any

from plotly.io.json import to_json_plotly

from benchmarks.tools.servers import fetch
from fishdash.models import find_model
from fishdash.ui import solving

JSON = {"Content-Type": "application/json"}
UPDATE = "/_dash-update-component"


class Visitor:
    def __init__(self, port: int) -> None:
        self.port, self.page, self.serial = port, secrets.token_hex(16), 0
        self._callbacks = json.loads(fetch(port, "/_dash-dependencies").body)

    def state(self, model_name: str, view: str = "policy", boxes: Any = (), **changes: Any) -> Any:
        """What the server makes of the controls. `boxes` are those of a study."""
        model = find_model(model_name)
        values = {**model.preset().values, **changes}
        entries = {p.name: p.entry(values[p.name]) for p in model.parameters}
        opened = {"model": model.name, "preset": model.preset().name, "notices": [], "stamp": ""}
        given = {"opened": opened, "view": view, "tool": "results", **dict(boxes)}
        reply = self._call(self.body("..state.data", given, {"entry": entries}))
        return reply["state"]["data"]

    def request(self, state: Any) -> bytes:
        self.serial += 2
        return self.body(
            "..reply.data", {"request": state | {"page": self.page, "serial": self.serial}}
        )

    def solve(self, state: Any) -> Any:
        """The properties that change, by component, or None if the work was dropped."""
        return self._call(self.request(state))

    def cancel(self) -> None:
        fetch(self.port, f"/_work/{self.page}/{self.serial}", "DELETE")

    def progress(self) -> Any:
        return json.loads(fetch(self.port, f"/_work/{self.page}/{self.serial}").body)

    def body(self, start: str, given: dict[str, Any], sets: Any = ()) -> bytes:
        """For the callback whose outputs `start` so. `sets` are the components of each kind."""
        callback = next(c for c in self._callbacks if c["output"].startswith(start))

        def described(identity: str, name: str) -> Any:
            if not identity.startswith("{"):
                return {"id": identity, "property": name, "value": given.get(identity)}
            kind = json.loads(identity)["kind"]
            return [
                {"id": {"kind": kind, "name": key}, "property": name, "value": value}
                for key, value in dict(sets).get(kind, {}).items()
            ]

        outputs = (text.rsplit(".", 1) for text in callback["output"][2:-2].split("..."))
        document = {
            "output": callback["output"],
            "outputs": [described(*output) for output in outputs],
            "changedPropIds": [],
            **{
                k: [described(x["id"], x["property"]) for x in callback[k]]
                for k in ("inputs", "state")
            },
        }
        return json.dumps(document).encode()

    def _call(self, body: bytes) -> Any:
        response = fetch(self.port, UPDATE, "POST", body, JSON)
        assert response.status in (200, 204), (response.status, response.body[:200])
        return json.loads(response.body)["response"] if response.body else None


def is_right(state: Any, reply: Any) -> bool:
    """Whether every word, figure and chart equals that of a direct solve in this process."""
    direct = json.loads(to_json_plotly(solving.shown(state, {"title": []})))
    return all(
        name in reply and reply[name]["children"] == content for name, content in direct.items()
    )
