// Keeps the address bar and the page in step, so that links, reload and Back all work.
(() => {
  const clientside = window.dash_clientside;
  const SAME_STEP_MS = 1200; // Typed or clicked changes closer together than this share a Back step.
  let changedAt = 0;
  let stepOf = null; // The hold on a slider that made the newest Back step, if one did.
  let visit = null;

  const prefix = () =>
    JSON.parse(document.getElementById("_dash-config").textContent).requests_pathname_prefix;

  const read = () => ({
    path: location.pathname.slice(prefix().length),
    query: location.search,
    fragment: location.hash,
    at: performance.now(),
  });

  const load = () => {
    clientside.controls.forget();
    clientside.solving.leaving(true);
    clientside.set_props("address", { data: read() });
  };

  const follow = (link) => {
    if (typeof link !== "string") return;
    if (link.split(/[?#]/)[0] !== read().path) window.scrollTo(0, 0);
    history.pushState(null, "", prefix() + link);
    load();
  };

  // To another scenario, with the study that is open.
  const change = (link) => {
    if (!link) return;
    const { pinned: _, ...study } = link.startsWith(`${visit?.scenario.model}?`) ? visit.study_in_use : {};
    const settings = new URLSearchParams(study).toString();
    follow(settings ? `${link}${link.includes("#") ? "&" : "#"}${settings}` : link);
  };

  // Each tab's last link is kept, so that coming back to a tab finds it as it was left.
  const recall = (page, link) => {
    try {
      if (link) sessionStorage.setItem(`link:${page}`, link);
      return sessionStorage.getItem(`link:${page}`);
    } catch {
      return null;
    }
  };

  const record = (state, gesture) => {
    const target = prefix() + state.link;
    const fresh = state.stamp !== visit?.stamp;
    const turned = state.view !== visit?.view || state.study.tool !== visit.study.tool;
    const goesOn = gesture === stepOf && (gesture || performance.now() - changedAt < SAME_STEP_MS);
    if (target !== location.pathname + location.search + location.hash) {
      stepOf = gesture;
      try {
        history[fresh || (goesOn && !turned) ? "replaceState" : "pushState"](null, "", target);
      } catch {
        // Browsers limit how often this may be done. "Copy link" does not depend on it.
      }
    }
    changedAt = fresh || turned ? -Infinity : performance.now();
    visit = state;
    document.title = state.title;
    recall(state.tab, state.link);
  };

  // Safari takes only a write that starts in the click, so the clipboard is given a promise.
  const copy = async (promised) => {
    try {
      const blob = promised.then((text) => text && new Blob([text], { type: "text/plain" }));
      await navigator.clipboard.write([new ClipboardItem({ "text/plain": blob })]);
    } catch (error) {
      if (!(await promised)) throw error;
      await navigator.clipboard.writeText(await promised);
    }
  };
  const copyLink = async (button) => {
    const link = clientside.tab.withState((state) => location.origin + prefix() + state.link);
    button.classList.remove("done");
    try {
      await copy(link);
      button.classList.add("done");
      setTimeout(() => button.classList.remove("done"), 1800);
    } catch {
      if (await link) window.prompt("Copy this link:", await link); // Plain HTTP has no clipboard.
    }
  };

  window.addEventListener("popstate", load);
  document.addEventListener("click", (event) => {
    const link = event.target.closest("a.route, a.skip");
    if (event.target.id === "copy-link") copyLink(event.target);
    if (!link || event.ctrlKey || event.metaKey || event.shiftKey) return;
    event.preventDefault();
    const href = link.getAttribute("href");
    if (href.startsWith("#")) return document.querySelector(href).focus();
    follow(recall(href) ?? href.replace("./", ""));
  });

  clientside.address = {
    read,
    prefix,
    follow,
    change,
    record,
    recall,
    opened(page) {
      if (page && !document.querySelector(".workspace, #your-data")) document.title = "FishDash";
      // The guide above the glossary is typeset a moment later, and moves the term.
      for (const wait of page === "help" && location.hash ? [0, 200, 700] : []) {
        setTimeout(() => {
          const term = document.getElementById(location.hash.slice(1));
          term?.focus({ preventScroll: true });
          term?.scrollIntoView({ block: "center" });
        }, wait);
      }
    },
    choosePreset(preset, resets, opened, view) {
      const reset = resets && clientside.callback_context.triggered_id === "reset";
      if (reset && opened.own_link) change(opened.own_link.replace(/view=[^&#]*/, `view=${view}`));
      else if (reset || preset !== opened.chosen) change(`${opened.model}?preset=${preset}&view=${view}`);
    },
  };
})();
