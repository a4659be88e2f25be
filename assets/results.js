// Puts a tab's words and cards into the page. Charts in sight are drawn at once, and the others when
// the browser is idle or they are scrolled to. Until then they are dimmed.
(() => {
  const clientside = window.dash_clientside;
  const { dom } = clientside;
  const FIRST_CARDS = 2; // One row.
  const EDGE_PIXELS = 110; // Of a card that shows no more, the user sees only the title and the legend.
  const byId = (id) => document.getElementById(id);
  const whenIdle = window.requestIdleCallback ?? ((action) => setTimeout(action, 30));
  let mounted = new Map(); // By key: each card's element, its plot, and the card that is due in it.
  let allCame = false; // Whether the view has no cards but these.
  let plotly = null;

  const loadPlotly = () => {
    plotly ??= new Promise((resolve, reject) => {
      if (window.Plotly) resolve();
      else document.body.append(dom.make("script", { src: window._dashPlotlyJSURL, onload: resolve, onerror: reject }));
    }).catch(() => {
      plotly = null;
      clientside.solving.halt("The server cannot be reached.");
    });
    return plotly;
  };

  const resizing = new ResizeObserver((changes) => {
    for (const { target: plot, contentRect: box } of changes) {
      const { width, height } = plot._fullLayout ?? box;
      if (box.width && Math.abs(box.width - width) + Math.abs(box.height - height) > 2) Plotly.Plots.resize(plot);
    }
  });

  const heightShown = ({ element }) => {
    const { top, bottom } = element.getBoundingClientRect();
    return Math.min(bottom, innerHeight) - Math.max(top, 0);
  };
  const inSight = (entry) => heightShown(entry) > 0;
  const readable = (entry) => heightShown(entry) > EDGE_PIXELS;

  // What has not changed is left alone, so that a screen reader does not read it out again.
  const write = (id, content) => {
    const [place, text] = [byId(id), JSON.stringify(content ?? null)];
    if (!place || place.written === text) return;
    const unfolded = place.querySelector("details")?.open;
    place.written = text;
    place.replaceChildren(...dom.build(content));
    if (unfolded) place.querySelector("details")?.setAttribute("open", "");
  };

  // A card that is already in the page keeps its plot, and so its zoom.
  const frame = (card) => {
    const [element] = dom.build(card.frame);
    const plot = element.querySelector(".dash-graph > div");
    const old = mounted.get(card.key);
    if (!old || Boolean(old.plot) !== Boolean(plot)) return { element, plot };
    old.element.className = element.className;
    for (const part of ["h2", "figcaption > span", ".scrolls"]) {
      const [was, now] = [old.element.querySelector(part), element.querySelector(part)];
      if (was && !was.isEqualNode(now)) was.replaceChildren(...now.childNodes);
      if (was?.ariaLabel) was.ariaLabel = now.ariaLabel;
    }
    return old;
  };

  const draw = (entry) => {
    const { plot, due } = entry;
    const [layout, ...traces] = due.pieces.map(({ content }) => content);
    const first = !plot.layout;
    [entry.pieces, entry.due] = [due.pieces, null];
    entry.element.classList.remove("stale");
    // Plotly writes into what it is given, and these pieces may be shown again.
    Plotly.react(plot, traces.map((trace) => ({ ...trace })), { ...structuredClone(layout), autosize: true }, due.config);
    if (!first) return;
    plot.on("plotly_click", ({ points }) => clientside.controls.mapClicked(plot, points[0]));
    resizing.observe(plot);
  };

  const isSame = (pieces, others) => pieces.length === others?.length && pieces.every(({ digest }, at) => digest === others[at].digest);
  const isStale = ({ element, due }) => Boolean(due) || element.classList.contains("stale");
  const markBusy = (whole) => byId("exhibits")?.setAttribute("aria-busy", !whole || [...mounted.values()].some(isStale));
  const drawInSight = (pixels = 0) => [...mounted.values()].filter((entry) => entry.due && heightShown(entry) > pixels).forEach(draw);

  const replaceCards = (entries) => {
    for (const [key, { element, plot }] of mounted) {
      if (entries.get(key)?.element === element) continue;
      if (plot) resizing.unobserve(plot);
      if (plot?.layout) Plotly.purge(plot);
      element.remove();
    }
    mounted = entries;
    const grid = byId("exhibits");
    [...entries.values()].forEach(({ element }, at) => {
      if (grid.children[at] !== element) grid.insertBefore(element, grid.children[at] ?? null);
    });
  };

  // The cards after those that came stay, as stale, if they seem to be of the same view.
  const showCards = ({ cards, whole }) => {
    if ([...mounted.values()].some(({ element }) => !element.isConnected)) replaceCards(new Map());
    const keys = [...mounted.keys()];
    const later = !whole && cards.every(({ key }, at) => key === keys[at]) ? keys.slice(cards.length) : [];
    allCame = whole || later.length > 0;
    const entries = new Map();
    for (const card of cards) {
      const entry = frame(card);
      entry.due = entry.plot && !isSame(card.pieces, entry.pieces) ? card : null;
      entries.set(card.key, entry);
    }
    for (const key of later) entries.set(key, Object.assign(mounted.get(key), { due: null }));
    replaceCards(entries);
    // An edge in sight is drawn a moment later, and would only flicker.
    const stale = [...entries].map(([key, entry]) => later.includes(key) || (entry.due && !inSight(entry)));
    for (const [at, { element }] of [...entries.values()].entries()) element.classList.toggle("stale", Boolean(stale[at]));
    drawInSight(EDGE_PIXELS);
    markBusy(whole);
  };

  clientside.results = {
    loadPlotly,
    write,
    drawInSight,
    show(shown) {
      for (const [id, content] of Object.entries(shown.words)) write(id, content);
      showCards(shown);
    },
    // One at a time, for as long as `wanted` holds, so that a new move waits for one chart at most.
    drawRest(wanted) {
      whenIdle(() => {
        if (!wanted()) return;
        const entry = [...mounted.values()].find(({ due }) => due);
        if (!entry) return markBusy(true);
        draw(entry);
        this.drawRest(wanted);
      }, { timeout: 200 });
    },
    clear() {
      for (const id of ["answer", "tiles", "warnings"]) write(id, null);
      replaceCards(new Map());
    },
    // How many cards it takes to reach the last one of which more than an edge shows, or null for all of them.
    count() {
      const count = [...mounted.values()].findLastIndex(readable) + 1;
      return count && count === mounted.size && allCame ? null : Math.max(count, FIRST_CARDS);
    },
    // Whether the user can see a place whose card has not come.
    lacking(count) {
      const later = [...mounted.values()].slice(count);
      return !later.length || later.some(readable);
    },
    pieces: () => new Map([...mounted.values()].flatMap(({ due, pieces }) => (due?.pieces ?? pieces ?? []).map((piece) => [piece.digest, piece]))),
  };
  window.addEventListener("beforeprint", () => [...mounted.values()].filter(({ due }) => due).forEach(draw));
})();
