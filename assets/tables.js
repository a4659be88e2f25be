// Draws a table parameter as cells that can be typed and pasted into. Its hidden entry holds the
// cells as JSON, exactly as typed.
(() => {
  const clientside = window.dash_clientside;
  const { make } = clientside.dom;
  const specOf = (control) => JSON.parse(control.querySelector(".grid").dataset.spec);
  const entryOf = (control) => control.querySelector(".hidden input").value;
  const rowsOf = (control) => {
    try {
      return JSON.parse(control.querySelector(".grid").held ?? entryOf(control)).map((row) => [...row]);
    } catch {
      return [];
    }
  };
  const commit = (control, rows) => {
    draw(control, rows);
    clientside.controls.setEntry(control.dataset.name, JSON.stringify(rows));
  };

  // Cells are updated in place while the shape holds, so that the focus stays where it is.
  const draw = (control, rows) => {
    const grid = control.querySelector(".grid");
    const { columns, row: noun } = specOf(control);
    const width = Math.max(columns.length, ...rows.map((row) => row.findLastIndex((cell) => cell !== "") + 1));
    grid.held = JSON.stringify(rows);
    if (grid.shape !== `${rows.length}×${width}`) {
      grid.shape = `${rows.length}×${width}`;
      const shown = Array.from({ length: width }, (_, c) => columns[c] ?? { name: "", label: "Extra", unit: "", help: "" });
      const heads = shown.map(({ label, unit, help, setting }) =>
        make("th", { scope: "col", title: help, className: setting ? "setting" : "" }, label, make("span", { className: "unit" }, unit)),
      );
      const body = rows.map((_, r) => {
        const cells = shown.map(({ name, label, number, setting, options }, c) => {
          const ariaLabel = `${label}, row ${r + 1}`;
          const choices = Object.entries(options ?? {}).map(([value, text]) => make("option", { value, hidden: !value }, text));
          const box = options
            ? make("select", { ariaLabel }, ...choices)
            : make("input", { ariaLabel, className: number ? "figure" : "", spellcheck: false, autocomplete: "off" });
          Object.assign(box.dataset, { row: r, column: c, key: name });
          return make("td", { className: setting ? "setting" : "" }, box);
        });
        const remove = make("button", { className: "remove", value: r, ariaLabel: `Remove row ${r + 1}` }, "×");
        return make("tr", {}, make("th", { scope: "row", className: "unit" }, r + 1), ...cells, make("td", {}, remove));
      });
      const table = make("table", {}, make("thead", {}, make("tr", {}, make("td", {}), ...heads)), make("tbody", {}, ...body));
      grid.replaceChildren(make("div", { className: "cells" }, table), make("button", { className: "add" }, `Add ${noun}`));
    }
    for (const box of grid.querySelectorAll("input, select")) {
      box.value = rows[box.dataset.row][box.dataset.column] ?? "";
    }
    const first = columns.findIndex(({ setting }) => setting);
    for (const [r, line] of grid.querySelectorAll("tbody tr").entries()) {
      line.dataset.name = rows[r][first] ? rows[r][0] : "";
    }
  };

  const refresh = () => {
    for (const control of document.querySelectorAll(".control.records")) {
      const grid = control.querySelector(".grid");
      if (grid.seen !== entryOf(control)) {
        grid.seen = entryOf(control);
        if (grid.held !== grid.seen) {
          grid.held = undefined;
          draw(control, rowsOf(control));
        }
      }
      const marks = control.querySelector("[data-cells]")?.dataset.cells ?? "[]";
      if (marks !== "[]" && marks !== grid.marks) control.querySelector("details").open = true;
      grid.marks = marks;
      const faulty = new Set(JSON.parse(marks).map(String));
      for (const box of grid.querySelectorAll("input")) {
        box.ariaInvalid = faulty.has(`${box.dataset.row},${box.dataset.key}`);
      }
    }
  };

  // In the table that mentions a row by name, each text cell is a product such as "A * B^1.1".
  const follow = (control, rows, position, newName) => {
    const other = document.querySelector(`.control[data-name="${specOf(control).mentions}"]`);
    const tidy = (text) => (text ?? "").trim().replace(/\s+/g, " ");
    const usable = (name) => name && !/[*^]/.test(name) && !rows.some((row, r) => r !== position && tidy(row[0]) === name);
    const grid = control.querySelector(".grid");
    // A name that cannot be used is not passed on, and the last good one is remembered.
    const oldName = grid.lastGood?.position === position ? grid.lastGood.name : tidy(rows[position][0]);
    if (!other || !usable(oldName)) return;
    grid.lastGood = newName === null || usable(tidy(newName)) ? null : { position, name: oldName };
    if (grid.lastGood) return;
    const { columns } = specOf(other);
    const factors = (cell, c) => (columns[c]?.number ? [] : cell.split("*").map((factor) => factor.split("^")));
    const mentions = (cell, c) => factors(cell, c).some(([name]) => tidy(name) === oldName);
    const renamed = (cell, c) =>
      factors(cell, c).map(([name, ...power]) => [tidy(name) === oldName ? tidy(newName) : tidy(name), ...power.map(tidy)].join("^")).join(" * ");
    const theirs = rowsOf(other);
    commit(other, newName === null ? theirs.filter((row) => !row.some(mentions)) : theirs.map((row) => row.map((cell, c) => (mentions(cell, c) ? renamed(cell, c) : cell))));
  };

  const listen = (type, selector, handle) =>
    document.addEventListener(type, (event) => {
      const target = event.target.closest?.(`.records .grid ${selector}`);
      const control = target?.closest(".control");
      if (control) handle(control, rowsOf(control), target, event);
    });
  const put = (row, column, text) => {
    while (row.length < column) row.push("");
    row[column] = text;
  };

  listen("change", ":is(input, select)", (control, rows, { dataset, value }) => {
    if (dataset.column === "0") follow(control, rows, Number(dataset.row), value);
    put(rows[dataset.row], Number(dataset.column), value);
    commit(control, rows);
  });
  listen("click", ".remove", (control, rows, { value }) => {
    follow(control, rows, Number(value), null);
    commit(control, rows.toSpliced(Number(value), 1));
    control.querySelector(".add").focus();
  });
  listen("click", ".add", (control, rows) => {
    const { columns } = specOf(control);
    const added = columns.map((_, c) => rows.at(-1)?.[c] ?? "");
    if (columns[0].number) added[0] = String(Number(added[0]) + 1);
    else if (specOf(control).mentions) added[0] = `New ${rows.length + 1}`;
    commit(control, [...rows, added]);
    control.querySelector("tbody tr:last-child input").select();
  });
  listen("keydown", "input", (control, _, { dataset }, event) => {
    const step = { ArrowUp: -1, ArrowDown: 1, Enter: 1 }[event.key];
    const next = control.querySelector(`[data-row="${Number(dataset.row) + step}"][data-column="${dataset.column}"]`);
    if (next) event.preventDefault();
    next?.focus();
  });
  // A block from a spreadsheet lands with its corner in the cell. A heading row is dropped, and a
  // block of several columns at the table's own corner replaces the table.
  listen("paste", "input", (control, rows, { dataset }, event) => {
    const text = event.clipboardData.getData("text").replace(/[\r\n]+$/, "");
    if (!/[\t\r\n]/.test(text)) return;
    event.preventDefault();
    const [top, left] = [Number(dataset.row), Number(dataset.column)];
    const block = text.split(/\r\n?|\n/).map((line) => line.split(text.includes("\t") ? "\t" : ";").map((cell) => cell.trim()));
    const figures = block[0].filter((cell, c) => cell && specOf(control).columns[left + c]?.number);
    if (block.length > 1 && figures.length && figures.every((cell) => /^\p{L}/u.test(cell))) block.shift();
    if (top === 0 && left === 0 && block.length > 1 && block[0].length > 2) rows.length = 0;
    for (const [r, cells] of block.entries()) {
      rows[top + r] ??= [];
      for (const [c, cell] of cells.entries()) put(rows[top + r], left + c, cell);
    }
    commit(control, rows);
  });

  clientside.tables = { refresh: () => void setTimeout(refresh) };
})();
