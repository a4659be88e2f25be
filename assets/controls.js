// Ties each slider to its box, and lets maps and buttons fill boxes in. The box holds the value.
(() => {
  const clientside = window.dash_clientside;
  const setEntry = (name, value) => clientside.set_props({ kind: "entry", name }, { value });
  let touched = null; // The slider that the user last took hold of, until anything else moves it.
  let held = false; // Whether a finger, a button or a key is down on it.
  let gesture = null; // The event that began a drag of it, or a run of keys on it.
  let lastMove = null;

  // Dash takes as long over a box as Plotly does over a chart. So a moved slider's box shows its number
  // at once, and Dash hears of it when the charts are drawn, or when the user turns to something else.
  const BOX_MS = 200;
  const unwritten = new Map();
  let boxTimer = null;
  const writeBoxes = () => {
    for (const [name, entry] of unwritten) setEntry(name, entry);
    unwritten.clear();
  };
  const writeBoxesLater = () => {
    clearTimeout(boxTimer);
    boxTimer = setTimeout(document.body.dataset.state === "solving" ? writeBoxesLater : writeBoxes, BOX_MS);
  };
  const forget = () => {
    touched = gesture = null;
    writeBoxes();
  };

  const entryAt = (position, low, high, log) => {
    const within = Math.min(Math.max(position, low), high);
    return String(Number(log ? (10 ** within).toPrecision(3) : within.toPrecision(12)));
  };
  const slid = (thumb) => {
    const control = thumb.closest(".control");
    const { name } = control.dataset;
    const position = Number(thumb.getAttribute("aria-valuenow"));
    const { min, max, className } = window.dash_component_api.getLayout({ kind: "slider", name }).props;
    const stride = lastMove?.name === name ? position - lastMove.position : 0;
    const [entry, next] = [position, position + stride].map((at) => entryAt(at, min, max, className === "log"));
    lastMove = { name, position, next };
    control.querySelector("input[type=text]").value = entry;
    unwritten.set(name, entry);
    clientside.tab.moved(name, entry);
    writeBoxesLater();
  };
  // A callback would hear of a move later than the page does, and would cost more than a chart.
  new MutationObserver((changes) => {
    const isMove = ({ target, oldValue }) => touched?.contains(target) && Number(oldValue) !== Number(target.getAttribute("aria-valuenow"));
    const move = changes.find(isMove);
    if (move) slid(move.target);
  }).observe(document.body, { subtree: true, attributeFilter: ["aria-valuenow"], attributeOldValue: true });

  for (const type of ["pointerdown", "keydown"]) {
    const take = (event) => {
      const slider = event.target.closest?.(".control .dash-slider-root") ?? null;
      if (slider !== touched) forget();
      if (slider && (!gesture || type === "pointerdown")) gesture = event;
      [touched, held] = [slider, Boolean(slider)];
    };
    document.addEventListener(type, take, true);
  }
  for (const type of ["pointerup", "pointercancel", "keyup"]) document.addEventListener(type, () => (held = false), true);

  // Such as "40,250". The server writes its reading into the box, or asks.
  const TWO_WAYS = /^[+-]?[1-9]\d{0,2},\d{3}$/;
  // Where a box's slider belongs. That of an empty box is placed by the server, which knows what applies.
  const place = (text, position, low, high, scale) => {
    const { name } = clientside.callback_context.triggered_id ?? {};
    const log = scale === "log";
    const bare = String(text).replace(/[\s%]/g, "").replace("−", "-");
    const inHand = touched?.closest(".control").dataset.name === name;
    if (inHand || !bare || TWO_WAYS.test(bare)) return clientside.no_update;
    const value = Number(bare.replace(",", "."));
    const target = Math.min(Math.max(log ? Math.log10(value) : value, low), high);
    return Math.abs(target - position) > (high - low) * (log ? 4e-3 : 1e-9) ? target : clientside.no_update;
  };

  // The entry that a slider in the hand will have if it goes on as it went.
  const expected = () => (held && lastMove ? { [lastMove.name]: lastMove.next } : null);

  const mapClicked = (plot, point) => {
    for (const [axis, [name, most]] of Object.entries(plot.layout.meta ?? {})) {
      setEntry(name, String(Math.min(Number(Number(point[axis]).toPrecision(4)), most)));
    }
  };

  // Dash's components take no ARIA attributes, so they are added here.
  const describe = () => {
    // Dash marks radio buttons up as a list box, which hides them from screen readers.
    for (const list of document.querySelectorAll(".dash-radioitems")) {
      list.setAttribute("role", "radiogroup");
      for (const option of list.querySelectorAll("label")) {
        option.removeAttribute("role");
        option.removeAttribute("aria-selected");
      }
    }
    for (const control of document.querySelectorAll(".control:not(.records)")) {
      const label = control.querySelector(".label").textContent;
      const box = control.querySelector("input[type=text]");
      const part = control.querySelector("[role=slider], [role=radiogroup]");
      for (const element of [box, part]) {
        element?.setAttribute("aria-describedby", `help-${control.dataset.name}`);
      }
      box?.setAttribute("aria-invalid", control.classList.contains("faulty"));
      part?.setAttribute("aria-label", label);
      if (box) part?.setAttribute("aria-valuetext", box.value);
      // ARIA's numbers may have no exponent.
      for (const name of ["aria-valuenow", "aria-valuemin", "aria-valuemax"]) {
        const text = part?.getAttribute(name);
        if (text?.includes("e-")) part.setAttribute(name, Number(text).toFixed(20));
      }
    }
    // It also takes the focus in a hidden box, not in the menu's own button, and leaves that unnamed.
    for (const button of document.querySelectorAll("button.dash-dropdown")) {
      button.previousElementSibling.tabIndex = -1;
      button.tabIndex = 0;
      const label = document.querySelector(`label[for="${CSS.escape(button.id)}"]`);
      button.removeAttribute("aria-labelledby");
      button.ariaLabel = `${label?.textContent.trim()}: ${button.textContent}`;
    }
    const picker = document.querySelector("#open-scenario input");
    if (picker) picker.hidden = true; // The button beside it is what the keyboard reaches.
    clientside.tables.refresh();
    clientside.kept.refresh();
    document.getElementById("tool")?.setAttribute("aria-label", "What to do with this view");
    document.getElementById("view")?.setAttribute("aria-label", "View");
    document.getElementById("csv-style")?.setAttribute("aria-label", "Separators");
  };
  let due = null;
  const describeSoon = () => {
    if (due) return;
    due = setTimeout(() => {
      due = null;
      describe();
    }, 150);
  };
  // Only then have the scripts loaded that `describe` calls on.
  document.addEventListener("DOMContentLoaded", () => {
    const changes = { childList: true, characterData: true, subtree: true, attributeFilter: ["data-cells"] };
    new MutationObserver(describeSoon).observe(document.body, changes);
    describeSoon();
  });

  const closeMenus = (except) => {
    for (const menu of document.querySelectorAll("details.menu[open]")) {
      if (menu !== except) menu.open = false;
    }
  };
  document.addEventListener("keydown", (event) => event.key === "Escape" && closeMenus());
  document.addEventListener("click", ({ target }) => {
    closeMenus(target.closest("button") ? null : target.closest("details.menu"));
    // A phone folds the settings away, and cuts each warning to its first line.
    if (target.id === "fold-settings") target.ariaExpanded = String(target.ariaExpanded !== "true");
    target.closest("#warnings")?.classList.add("whole");
    const sets = target.closest("[data-sets]")?.dataset.sets;
    for (const [name, text] of Object.entries(JSON.parse(sets ?? "{}"))) setEntry(name, text);
  });

  // Another parameter needs other ends. One that came with a link brought its own.
  const swept = () => {
    const { triggered, triggered_id: axis } = clientside.callback_context;
    if (triggered.some(({ prop_id }) => prop_id === "opened.data")) return;
    for (const end of ["from", "to"]) clientside.set_props(`${axis}-${end}`, { value: "" });
  };

  clientside.controls = { swept, place, forget, unwritten, gesture: () => gesture, expected, mapClicked, setEntry };
})();
