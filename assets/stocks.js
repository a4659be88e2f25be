// Runs the page of all stocks: asks for the work, shows rows as they finish, sorts them and opens one.
(() => {
  const clientside = window.dash_clientside;
  const { make } = clientside.dom;
  const byId = (id) => document.getElementById(id);
  const POLL_MS = 700;
  const [NAME, , STOCK, FISHING] = [0, 1, 2, 3]; // Places among a row's cells.
  const [MOST_STOCK, MOST_FISHING] = [3, 5]; // A stock beyond these is drawn at the edge.
  const settings = {};
  let rows = new Map(); // By their place in the files.
  let total = 0;
  let subject = null; // The files and settings that the rows are of.
  let wanted = null;
  let had = 0; // How many rows there were when the work was last asked for.
  let order = { column: null, sign: 1 };
  let timer = null;

  const say = (text) => (byId("stocks-problem").textContent = text);
  const ask = (want, stock = null) => {
    [wanted, had] = [want, rows.size];
    clientside.solving.leaving();
    clientside.solving.ask("stocks-request", { ...clientside.data.kept(), stock, settings, want });
    clearTimeout(timer);
    timer = setTimeout(poll, POLL_MS);
  };
  const start = () => {
    const { files, roles, units, decimal } = clientside.data.kept();
    const now = [files, JSON.stringify([roles, units, decimal, settings])];
    if (!subject || now.some((part, place) => part !== subject[place])) [rows, total, subject] = [new Map(), 0, now];
    show();
    say(files.length ? "" : "There are no files yet. Load them on Your data.");
    if (files.length && !(total && rows.size === total)) ask("rows");
    else document.body.dataset.state = "ready";
  };

  const take = (found) => {
    const before = rows.size;
    total = found.total || total;
    for (const row of found.rows ?? []) rows.set(row.place, row);
    if (rows.size > before) show();
  };
  const poll = async () => {
    const [asked, held] = [clientside.solving.ticket(), rows];
    if (!byId("all-stocks") || (total && rows.size === total)) return;
    let first = 0;
    while (rows.has(first)) first++;
    if (["solving", "slow"].includes(document.body.dataset.state)) {
      const response = await fetch(`${clientside.address.prefix()}_stocks/${asked}/${first}`).catch(() => null);
      const found = response?.ok ? await response.json() : {};
      if (held !== rows || !byId("all-stocks")) return;
      take(found);
    }
    clearTimeout(timer);
    timer = setTimeout(poll, POLL_MS);
  };

  // Rows that lack the figure go last, either way.
  const compare = (one, other) => {
    const [a, b] = [one, other].map((row) => (order.column === null ? row.place : row.keys[order.column]));
    if (a === null || b === null) return (a === null) - (b === null);
    return order.sign * (typeof a === "string" ? a.localeCompare(b) : a - b);
  };
  const heading = (text, column) => {
    const sorted = column === order.column ? (order.sign > 0 ? "ascending" : "descending") : "none";
    return make("th", { scope: "col", ariaSort: sorted }, make("button", { className: "sort", value: column }, text));
  };
  const line = ({ cells: [name, ...cells], place, reliable, opens }) =>
    make(
      "tr",
      { className: reliable ? "" : "doubted" },
      make("th", { scope: "row" }, opens ? make("button", { className: "open-stock", value: place }, name) : name),
      ...cells.map((text) => make("td", {}, text)),
    );
  const show = () => {
    const place = byId("stocks-table");
    const focused = place.contains(document.activeElement) && document.activeElement.matches("button") ? document.activeElement : null;
    const head = make("thead", {}, make("tr", {}, ...place.dataset.headings.split("|").map(heading)));
    place.replaceChildren(make("table", {}, head, make("tbody", {}, ...[...rows.values()].sort(compare).map(line))));
    if (focused) place.querySelector(`.${focused.className}[value="${focused.value}"]`)?.focus();
    const lacking = [...rows.values()].filter((row) => row.cells.at(-1).startsWith("No quota")).length;
    const count = total ? `${rows.size} of ${total} stocks done` : "";
    byId("stocks-count").textContent = count + (lacking ? `, ${lacking} with no quota` : "");
    draw();
  };
  const draw = () => {
    const drawn = [...rows.values()].filter(({ keys }) => keys[STOCK] !== null && keys[FISHING] !== null);
    const x = drawn.map(({ keys }) => Math.min(keys[STOCK], MOST_STOCK));
    const y = drawn.map(({ keys }) => Math.min(keys[FISHING], MOST_FISHING));
    const { layout } = JSON.parse(byId("all-stocks").dataset.kobe);
    layout.xaxis.range = [0, 1.05 * Math.max(2, ...x)];
    layout.yaxis.range = [0, 1.05 * Math.max(2, ...y)];
    const dots = {
      type: "scatter",
      mode: "markers",
      showlegend: false,
      x,
      y,
      customdata: drawn.map(({ place }) => place),
      text: drawn.map(({ hover, cells }) => `<b>${hover}</b><br>${cells[STOCK]} × Bmsy, ${cells[FISHING]} × Fmsy`),
      hovertemplate: "%{text}<extra></extra>",
      marker: { size: 9, color: "#1b2a36", symbol: drawn.map(({ reliable }) => (reliable ? "circle" : "circle-open")) },
    };
    clientside.set_props("stocks-kobe", { figure: { data: [dots], layout } });
  };
  const open = (place) => ask("link", rows.get(Number(place)).cells[NAME]);

  document.addEventListener("click", ({ target }) => {
    if (target.id === "download-stocks" && clientside.data.kept().files.length) ask("zip");
    else if (target.matches("#stocks-table .open-stock")) open(target.value);
    else if (target.matches("#stocks-table .sort")) {
      const column = Number(target.value);
      order = { column, sign: column === order.column ? -order.sign : 1 };
      show();
    }
  });
  document.addEventListener("change", ({ target }) => {
    const name = target.closest("[data-setting]")?.dataset.setting;
    if (!name) return;
    settings[name] = target.value;
    start();
  });

  clientside.stocks = {
    opened() {
      document.title = "All stocks · FishDash";
      requestAnimationFrame(() => {
        for (const field of document.querySelectorAll("[data-setting]")) {
          // Dash has no component for a plain text box.
          const box = field.matches("select") ? field : field.appendChild(make("input", { type: "text" }));
          box.value = settings[field.dataset.setting] ?? field.dataset.usual;
        }
        start();
      });
      return true; // Dash calls a function as its page opens only if it has something to set.
    },
    clicked: (click) => void (click && open(click.points[0].customdata)),
    replied(reply) {
      if (!reply || !clientside.solving.ticket().endsWith(`/${reply.serial}`)) return;
      clientside.solving.replied(reply);
      take(reply);
      // The server's limit is on one request, and what it finished is kept.
      if (reply.unfinished && rows.size > had) return ask(wanted);
      say(reply.busy ? "" : (reply.problem ?? ""));
      if (reply.link) clientside.address.follow(reply.link);
    },
  };
})();
