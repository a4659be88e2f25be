// Holds the files and corrections of the "Your data" page. A change is only a candidate until the
// server has read it, so a bad file leaves what was loaded before. Files dropped on another page go
// straight to the advice, or by way of "Your data" if there is a question to ask.
(() => {
  const clientside = window.dash_clientside;
  const NOTHING = { files: [], stock: null, roles: {}, units: {}, decimal: "", same_stock: false };
  const byId = (id) => document.getElementById(id);
  let kept = NOTHING;
  let candidate = null;
  let serial = 0;
  let stale = false; // The fit's answers are for files that have since been replaced.
  let onward = false; // On to the advice, as soon as the question is answered.
  try {
    kept = { ...NOTHING, ...JSON.parse(sessionStorage.getItem("your-data")) };
  } catch {
    // With no storage, the files last until the page is reloaded.
  }

  const say = (text) => (byId("data-problem").textContent = text);
  const request = () => ({ ...candidate, onward, link: clientside.address.recall("your-stock") ?? "", serial: ++serial });
  const propose = (changes) => {
    candidate = { ...(candidate ?? kept), ...changes };
    const here = byId("your-data");
    onward &&= Boolean(here);
    if (here) clientside.solving.leaving();
    clientside.set_props(here ? "data-request" : "drop-request", { data: request() });
  };
  const keep = () => {
    kept = candidate;
    try {
      sessionStorage.removeItem("your-data");
      sessionStorage.setItem("your-data", JSON.stringify(kept));
    } catch {
      // Too large for the browser's storage.
    }
  };
  // Corrections belong to the files that they were made for.
  const withFiles = (files) => {
    const { roles, units } = kept;
    const stays = ([key]) => files.some((file) => kept.files.includes(file) && key.startsWith(file.name));
    const left = (choices) => Object.fromEntries(Object.entries(choices).filter(stays));
    const same = kept.files.some((file) => files.includes(file));
    return { ...(same ? kept : NOTHING), files, roles: left(roles), units: left(units), same_stock: false };
  };

  const encoded = (file) =>
    new Promise((resolve, reject) => {
      const reader = new FileReader();
      reader.onload = () => resolve({ name: file.name, size: file.size, content: reader.result });
      reader.onerror = () => reject(new Error(`${file.name} cannot be opened. Is it a folder?`));
      reader.readAsDataURL(file);
    });
  const add = async (chosen, invented = false) => {
    const others = invented || !byId("your-data") ? [] : kept.files.filter((old) => !old.invented && !chosen.some(({ name }) => name === old.name));
    const most = Number(byId("drop-zone").dataset.most);
    try {
      if ([...others, ...chosen].reduce((sum, { size }) => sum + size, 0) > most) {
        const names = chosen.map(({ name }) => name).join(", ");
        throw new Error(`${names}: Too large. The files may come to ${Math.floor(most / 2 ** 20)} MB in all.`);
      }
      const added = await Promise.all(chosen.map(encoded));
      if (added.length) propose(withFiles([...others, ...added.map((file) => ({ ...file, invented }))]));
    } catch (error) {
      say(error.message);
    }
  };

  const { make } = clientside.dom;
  const listFiles = () => {
    const items = kept.files.map(({ name }, position) =>
      make("li", {}, name, make("button", { className: "remove-file", value: position, ariaLabel: `Remove ${name}` }, "×")),
    );
    if (items.length) items.push(make("li", { className: "last" }, make("button", { id: "start-again" }, "Start again")));
    byId("loaded-files").replaceChildren(...items);
  };
  const resetSelects = () => {
    if (candidate) return;
    for (const select of document.querySelectorAll("#your-data select")) select.value = select.dataset.value;
  };
  const mend = () => {
    resetSelects();
    const slot = byId("file-slot"); // Dash has no component for a plain file input.
    if (slot && !slot.firstChild) slot.append(make("input", { type: "file", multiple: true }));
  };
  new MutationObserver(mend).observe(document.body, { childList: true, subtree: true, attributeFilter: ["data-value"] });

  // Answers about one stock must not pass unseen to the next.
  const forgetAnswers = () => {
    const blank = { fit: ["first_year", "natural_mortality", "mature_age", "first_fished_age", "last_f"], plan: ["name", "ssb_floor"] };
    for (const [kind, names] of Object.entries(blank)) {
      for (const name of names) clientside.set_props({ kind, name }, { value: "" });
    }
    for (const name of ["method", "plus_group"]) clientside.set_props({ kind: "fit", name }, { value: "auto" });
    clientside.set_props({ kind: "fit", name: "depletion" }, { value: "100" });
  };

  document.addEventListener("click", async ({ target }) => {
    if (target.closest("a.route")) onward = false;
    if (!target.closest("#your-data, #drop-zone")) return;
    if (target.id === "choose-files") byId("file-slot").firstChild.click();
    else if (target.id === "start-again") propose(NOTHING);
    else if (target.id === "same-stock") {
      onward = true;
      propose({ same_stock: true });
    } else if (target.id === "read-pasted") add([new File([byId("pasted").value], "Pasted text")]);
    else if (target.matches(".remove-file")) propose(withFiles(kept.files.toSpliced(Number(target.value), 1)));
    else if (target.dataset.species) {
      const link = clientside.address.recall("cod-capelin") ?? "";
      clientside.set_props("history-request", { data: { species: target.dataset.species, link, at: Date.now() } });
    } else if (target.dataset.example) {
      const response = await fetch(target.dataset.example).catch(() => null);
      if (!response?.ok) return say("The example could not be fetched.");
      add([new File([await response.blob()], target.dataset.example.split("/").pop())], true);
    }
  });
  document.addEventListener("change", ({ target }) => {
    const { choice, key } = target.dataset;
    if (target.parentElement?.id === "file-slot") {
      add([...target.files]).then(() => (target.value = ""));
    } else if (choice === "stock") propose({ stock: target.value || null, roles: {}, units: {}, same_stock: false });
    else if (choice === "decimal") propose({ decimal: target.value });
    else if (choice) {
      const now = candidate ?? kept;
      const { [key]: _, ...units } = now.units; // A new role may not take the old unit.
      propose({ units, [choice]: { ...now[choice], [key]: target.value } });
    }
  });
  for (const type of ["dragover", "drop"]) {
    document.addEventListener(type, (event) => {
      if (!byId("drop-zone") || !event.dataTransfer.types.includes("Files")) return;
      event.preventDefault();
      if (type === "drop") add([...event.dataTransfer.files]);
    });
  }

  clientside.data = {
    kept: () => kept,
    opened() {
      document.title = "Your data · FishDash";
      candidate = kept;
      return request();
    },
    dropped(reply) {
      if (reply?.serial !== serial || !candidate) return;
      say(reply.problem);
      if (!reply.problem) {
        keep();
        stale = true;
        onward = !reply.link;
        // One stock's quota must not stand under another's name, even dimmed.
        clientside.results.clear();
        clientside.address.follow(reply.link || "your-data");
      }
      candidate = null;
    },
    replied(reply) {
      if (reply?.serial !== serial || !candidate) return;
      say(reply.problem);
      if (reply.problem) clientside.solving.resume();
      else {
        const other = candidate.stock !== kept.stock || !candidate.files.some((file) => kept.files.includes(file));
        if (stale || (other && kept.files.length)) forgetAnswers();
        stale = false;
        keep();
      }
      candidate = null;
      resetSelects();
      listFiles();
      if (onward && reply.link) {
        onward = false;
        clientside.address.follow(reply.link);
      }
    },
    fitWanted(reading) {
      const boxes = clientside.callback_context.inputs_list[1];
      const entries = Object.fromEntries(boxes.map(({ id, value }) => [id.name, value]));
      clientside.solving.ask("fit-request", { reading: reading ?? null, entries });
    },
  };
})();
