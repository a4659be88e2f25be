"""From the address to the page. Presets, Reset, opened files and Back all come through here."""

from dash import ClientsideFunction, Dash, Input, Output, State, no_update, set_props

from fishdash.core.errors import unknown
from fishdash.exchange.links import read_link
from fishdash.models import MODELS, cod_capelin
from fishdash.ui import pages, shell, tab, your_data
from fishdash.ui.wire import Child


def register(app: Dash) -> None:
    app.clientside_callback(
        ClientsideFunction("address", "read"), Output("address", "data"), Input("page", "id")
    )
    app.callback(
        Output("page", "children"),
        Output("nav", "children"),
        Output("page-name", "data"),
        Input("address", "data"),
        State("page-name", "data"),
        prevent_initial_call=True,
    )(_open)
    app.clientside_callback(ClientsideFunction("address", "opened"), Input("page-name", "data"))


def _open(address: dict[str, str], current: str | None) -> tuple[object, ...]:
    models = {model.name: model for model in MODELS}
    # Released links may have a query and no page.
    name = address["path"].strip("/") or (cod_capelin.MODEL.name if address["query"] else "start")
    if name in models:
        link = read_link(models[name], address["query"], address["fragment"])
        if name == current:  # Only the controls change, so the charts stay until the new ones come.
            for component, props in tab.reloaded(link).items():
                set_props(component, props)
            return no_update, no_update, no_update
        page: Child = tab.layout(link)
    elif name == "your-data":
        page = your_data.layout()
    elif name == "all-stocks":
        page = your_data.stocks.layout()
    elif name == "start":
        page = pages.start_page()
    elif name == "help":
        page = pages.help_page()
    else:
        page = pages.missing_page(str(unknown("page", name, [*models, "your-data", "help"])))
    return page, shell.navigation(models[name].tab if name in models else name), name
