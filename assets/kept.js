// Scenarios kept in the browser, and each tab's pinned one. Each is the text of a scenario file
// under a key of its own, so a damaged one, or one that finds no room, costs no other.
(() => {
  const clientside = window.dash_clientside;
  const { make } = clientside.dom;
  const KEPT = "fishdash:scenario:";
  const PINNED = "fishdash:pinned:";
  const BELIEF = "fishdash:belief";
  const byId = (id) => document.getElementById(id);
  const say = (text) => byId("kept-problem")?.replaceChildren(text);

  const stored = (action, consequence) => {
    try {
      return action(localStorage) ?? true;
    } catch (error) {
      const full = error.name === "QuotaExceededError";
      const cause = full ? "The browser's storage is full" : "This browser does not allow storage";
      if (consequence) say(`${cause}, so ${consequence} ${full ? "Remove a kept scenario, or use" : "Use"} Save scenario.`);
      return null;
    }
  };
  const parsed = (text) => {
    try {
      const scenario = JSON.parse(text);
      return typeof scenario.model === "string" && typeof scenario.name === "string" && scenario.format ? scenario : null;
    } catch {
      return null;
    }
  };
  const entries = () =>
    (stored((all) => Object.keys(all).filter((key) => key.startsWith(KEPT))) ?? [])
      .sort()
      .map((key) => ({ key, text: localStorage.getItem(key), scenario: parsed(localStorage.getItem(key)) }));

  const draw = () => {
    const list = byId("kept");
    if (!list) return;
    const labels = JSON.parse(list.dataset.labels);
    list.drawn = true;
    list.replaceChildren(
      ...entries().map(({ key, scenario }) => {
        const name = scenario?.name ?? "the damaged scenario";
        const actions = (scenario ? ["Open", "Compare", "Export", "Remove"] : ["Export", "Remove"]).map((action) =>
          make("button", { name: action, value: key, ariaLabel: `${action} ${name}` }, action),
        );
        const head = scenario
          ? [
              make("input", { value: name, name: key, maxLength: 120, ariaLabel: `Name of ${name}`, title: "Type to rename" }),
              make("span", { className: "unit" }, labels[scenario.model] ?? scenario.model),
            ]
          : [make("span", { className: "problem" }, "This scenario is damaged, and cannot be opened.")];
        return make("li", {}, ...head, make("div", {}, ...actions));
      }),
    );
  };

  let standIn = null; // The baseline, while it takes the place of a pin.
  // The scenario as it stood when "If we are wrong" was opened. That study's links hold it as they
  // hold a pin, so it is remembered in order to tell it from one after Back or a reload.
  let belief = stored(() => sessionStorage.getItem(BELIEF) ?? "");
  const believe = (text) => {
    belief = text;
    stored(() => sessionStorage.setItem(BELIEF, text));
    return text;
  };
  const pin = (text, { scenario: { model } }) => {
    standIn = null;
    believe("");
    if (parsed(text)?.model === model) {
      stored((all) => all.setItem(PINNED + model, text), "the pin will not outlast this page.");
    }
    clientside.set_props("pinned", { data: text });
  };
  const keep = ({ scenario }) => {
    const taken = new Set(entries().map((entry) => entry.scenario?.name));
    let name = scenario.name;
    for (let copy = scenario.name ? 2 : 1; !name || taken.has(name); copy++) name = `${scenario.name.slice(0, 110) || "Scenario"} ${copy}`;
    const key = `${KEPT}${Date.now()}-${Math.random().toString(36).slice(2, 8)}`;
    stored((all) => all.setItem(key, JSON.stringify({ ...scenario, name })), "this scenario was not kept.");
    draw();
  };
  const ACTIONS = {
    Open(text, { name }) {
      const bytes = Array.from(new TextEncoder().encode(text), (byte) => String.fromCharCode(byte));
      clientside.set_props("open-scenario", { filename: name, contents: `data:,${btoa(bytes.join(""))}` });
    },
    Compare(text) {
      clientside.tab.withState((state) => {
        pin(text, state);
        if (state.study.tool !== "wrong") clientside.set_props("tool", { value: "compare" });
      });
    },
    Export(text, scenario) {
      const href = URL.createObjectURL(new Blob([scenario ? JSON.stringify(scenario, null, 2) : text], { type: "application/json" }));
      const stem = scenario?.name.toLowerCase().match(/[\p{L}\p{N}]+/gu)?.join("-").slice(0, 60);
      make("a", { href, download: `${stem ?? "scenario"}.json` }).click();
      setTimeout(() => URL.revokeObjectURL(href), 60000);
    },
    Remove(_, __, button) {
      if (button.textContent === "Remove") {
        button.onblur = () => (button.textContent = "Remove");
        button.textContent = "Sure?";
        return;
      }
      stored((all) => all.removeItem(button.value));
      byId("keep").focus();
      draw();
    },
  };

  document.addEventListener("click", ({ target }) => {
    if (target.matches("#keep, #pin, #kept button")) say("");
    if (target.id === "keep") clientside.tab.withState(keep);
    else if (target.id === "pin") clientside.tab.withState((state) => pin(state.brief, state));
    else if (target.matches("#kept button")) {
      const text = localStorage.getItem(target.value);
      if (text === null) return draw();
      ACTIONS[target.name](text, parsed(text), target);
    }
  });
  document.addEventListener("change", ({ target }) => {
    const scenario = target.matches("#kept input") && parsed(localStorage.getItem(target.name));
    if (!scenario) return;
    const name = target.value.replace(/\s+/g, " ").trim() || scenario.name;
    say("");
    if (!stored((all) => all.setItem(target.name, JSON.stringify({ ...scenario, name })), "it keeps its old name.")) return;
    target.value = name;
    for (const button of target.parentElement.querySelectorAll("button")) button.ariaLabel = `${button.name} ${name}`;
  });
  window.addEventListener("storage", draw);

  clientside.kept = {
    refresh: () => byId("kept")?.drawn || draw(),
    // With nothing pinned, Compare uses the baseline, which is not stored and follows the preset.
    // "If we are wrong" uses the scenario as it stands, and only for as long as that study is open.
    pinned(opened, tool, text) {
      if (text && (text === belief ? tool === "wrong" : text !== standIn)) return clientside.no_update;
      const old = stored((all) => all.getItem(PINNED + opened.model) ?? "");
      const turned = clientside.callback_context.triggered.map(({ prop_id }) => prop_id).join() === "tool.value";
      if (!old && !text && tool === "wrong" && turned) return clientside.tab.withState(({ brief }) => believe(brief));
      standIn = !old && ["compare", "wrong"].includes(tool) ? opened.baseline : null;
      const next = old || standIn || "";
      return next === (text ?? "") ? clientside.no_update : next;
    },
  };
})();
