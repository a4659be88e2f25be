// Ties each slider to its box, and lets maps and buttons fill boxes in. The box holds the value.
(() => {
  const clientside = window.dash_clientside;
  const setEntry = (name, value) => clientside.set_props({ kind: "entry", name }, { value });
  const placed = new Map(); // Where a box last put its slider, which is then no move by the user.
  let held = false; // Whether a finger, a button or a key is down on a slider.
  let lastMove = null;

  // Dash takes as long over a box as Plotly does over a chart, so the charts go first.
  const BOX_MS = 20;
  const unwritten = new Map();
  const writeBoxes = () => {
    for (const [name, entry] of unwritten) setEntry(name, entry);
    unwritten.clear();
  };

  const entryAt = (position, low, high, log) => {
    const within = Math.min(Math.max(position, low), high);
    return String(Number(log ? (10 ** within).toPrecision(3) : within.toPrecision(12)));
  };
  for (const type of ["pointerdown", "keydown", "pointerup", "pointercancel", "keyup"]) {
    const note = ({ target }) => (held = type.endsWith("down") && Boolean(target.closest?.(".control .dash-slider-root")));
    document.addEventListener(type, note, true);
  }

  // Such as "40,250". The server writes its reading into the box, or asks.
  const TWO_WAYS = /^[+-]?[1-9]\d{0,2},\d{3}$/;
  const pair = (text, position, low, high, scale) => {
    const { kind, name } = clientside.callback_context.triggered_id ?? {};
    const log = scale === "log";
    if (kind === "slider" && placed.get(name) !== position) {
      placed.delete(name);
      const stride = lastMove?.name === name ? position - lastMove.position : 0;
      lastMove = { name, position, next: entryAt(position + stride, low, high, log) };
      const entry = entryAt(position, low, high, log);
      clientside.tab.moved(name, entry);
      if (!unwritten.size) requestAnimationFrame(() => setTimeout(writeBoxes, BOX_MS));
      unwritten.set(name, entry);
    } else if (kind === "entry" && !unwritten.has(name)) {
      const bare = String(text).replace(/[\s%]/g, "").replace("−", "-");
      if (TWO_WAYS.test(bare)) return clientside.no_update;
      const value = Number(bare.replace(",", ".") || NaN);
      const target = text === "" ? low : Math.min(Math.max(log ? Math.log10(value) : value, low), high);
      if (Math.abs(target - position) > (high - low) * (log ? 4e-3 : 1e-9)) {
        placed.set(name, target);
        return target;
      }
    }
    return clientside.no_update;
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
    due ??= setTimeout(() => {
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

  clientside.controls = { swept, pair, unwritten, expected, mapClicked, setEntry };
})();
