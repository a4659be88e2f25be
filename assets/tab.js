// Follows a tab's controls: one request gives their checked state, the answer and the charts in sight.
// The other charts come when the user pauses or scrolls.
(() => {
  const clientside = window.dash_clientside;
  const SETTLE_MS = 250; // If the answer takes longer, the state is asked for alone.
  const EDGES_MS = 100; // Cards of which only an edge shows wait until the others are on the screen.
  const PAUSE_MS = 500;
  const BUSY_MS = 4000;
  const OPENING_MS = 30; // How often an action looks whether a link has been opened.
  const timers = {};
  let inputs = null; // The ids and properties of the controls, as Dash lists them.
  let wanted = null; // The controls as they stand, with the opening of the tab, and their state once it is known.
  let last = null; // The newest state, of these controls or of earlier ones.
  let showing = null; // The answer in the page, if it is for the controls as they stand.

  const after = (name, wait, action) => {
    clearTimeout(timers[name]);
    timers[name] = setTimeout(action, wait);
  };
  const request = (move, want, more) => ({ want, last: last?.stamp === move.stamp ? last.brief : null, ...more });
  const isOpen = (move) => move === wanted && clientside.solving.isFor(move);

  // Touching only what differs spares Dash from redrawing every control.
  const setProperty = (id, name, value) => {
    const now = window.dash_component_api.getLayout(id)?.props;
    const plain = (content) => JSON.stringify(content ?? null, (key, part) => (key.startsWith("n_clicks") ? undefined : part));
    if (now && plain(now[name]) !== plain(value)) clientside.set_props(id, { [name]: value });
  };

  const settle = (move, reply) => {
    if (wanted.state || move.stamp !== wanted.stamp) return;
    last = { ...reply.state, stamp: move.stamp };
    if (move !== wanted) return;
    move.state = last;
    clientside.address.record(last, move.gesture);
    for (const property of reply.properties) setProperty(...property);
  };
  const settleAlone = async (move) => {
    if (move.state || !isOpen(move)) return;
    move.settling ??= clientside.answers.fetch("state", move.controls, request(move, "state"));
    const reply = await move.settling;
    move.settling = null;
    if (reply && isOpen(move)) settle(move, reply);
  };

  const show = (move, reply, numbered) => {
    const { results } = clientside;
    // This sends the next request if one is waiting, so that the server works while the page draws.
    clientside.solving.replied({ ...numbered, solved: Boolean(reply.shown), busy: reply.busy });
    if (wanted !== move && showing?.move === wanted) return; // The next one was known, and is in the page.
    settle(move, reply);
    results.write("failure", reply.failure);
    if (!reply.shown) return;
    results.show(reply.shown);
    if (move !== wanted) return;
    for (const property of reply.resting) setProperty(...property);
    showing = { move, numbered, shown: reply.shown };
    after("rest", PAUSE_MS, finish);
    after("edges", EDGES_MS, lookAround);
    solveAhead(move, numbered);
  };

  const answer = async (move, numbered) => {
    const { answers, results } = clientside;
    showing = null;
    let reply = window.Plotly && answers.known(move.controls);
    if (!reply) {
      const asked = request(move, "answer", { ...numbered, cards: results.count() });
      [reply] = await Promise.all([answers.fetch("reply", move.controls, asked), results.loadPlotly()]);
    }
    if (reply && window.Plotly && clientside.solving.isNewest(numbered)) show(move, reply, numbered);
  };

  // Brings the cards that were left out, and draws all that are still to be drawn. Unless the user is
  // looking at their place, they give way to other people's work, and are asked for again a little later.
  const finish = async (want = "ahead") => {
    const mine = showing;
    const isShowing = () => mine && mine === showing && isOpen(mine.move);
    if (!isShowing() || [want, "answer"].includes(mine.fetching)) return;
    if (!mine.shown.whole) {
      mine.fetching = want;
      const reply = await clientside.answers.fetch("rest", mine.move.controls, request(mine.move, want, mine.numbered));
      if (mine.fetching !== want || !isShowing()) return;
      mine.fetching = null;
      if (document.body.dataset.state !== "ready") return; // The server has been lost.
      if (reply?.failure) return show(mine.move, reply, mine.numbered);
      if (!reply?.shown) return after("rest", BUSY_MS, () => finish("answer"));
      mine.shown = reply.shown;
      clientside.results.show(reply.shown);
      clientside.results.drawInSight();
    }
    clientside.results.drawRest(isShowing);
  };

  let rounded = {}; // A box that opened with a rounded number stands for the whole of it.
  const unrounded = (name, text) => (rounded[name] && text === rounded[name][0] ? rounded[name][1] : text);
  const withEntries = (controls, texts) => {
    const entries = Object.entries(texts).map(([name, text]) => [name, unrounded(name, text)]);
    return { ...controls, entries: { ...controls.entries, ...Object.fromEntries(entries) } };
  };
  const solveAhead = (move, numbered) => {
    const expected = clientside.controls.expected();
    const controls = expected && withEntries(move.controls, expected);
    if (!controls || clientside.answers.known(controls)) return;
    clientside.answers.fetch("ahead", controls, request(move, "ahead", { ...numbered, cards: clientside.results.count() }));
  };

  // Dash's properties change during the user's event, whereas its callbacks hear of that later.
  const read = () => {
    const now = ({ id, property }) => window.dash_component_api.getLayout(id)?.props[property] ?? null;
    const [opened, view, name, boxes, ...study] = inputs;
    const { model, preset, notices, stamp, rounded: whole } = now(opened);
    const entries = Object.fromEntries(boxes.map((box) => [box.id.name, clientside.controls.unwritten.get(box.id.name) ?? now(box)]));
    const ofStudy = Object.fromEntries(study.map((box) => [box.id, now(box)]));
    rounded = whole;
    return [withEntries({ model, preset, notices, view: now(view), name: now(name), boxes: ofStudy }, entries), stamp];
  };
  const isWanted = (controls, stamp) => stamp === wanted?.stamp && JSON.stringify(controls) === JSON.stringify(wanted.controls);

  const ask = (controls, stamp) => {
    if (isWanted(controls, stamp)) return;
    const move = { controls, stamp, gesture: clientside.controls.gesture() };
    [wanted, showing] = [move, null];
    clientside.requests.drop("rest");
    if (clientside.answers.known(controls)) clientside.solving.leaving(); // It need wait for nothing.
    clientside.solving.ask(answer, move);
    after("settle", SETTLE_MS, () => settleAlone(move));
  };

  // The only way for an action to get the tab's state, so none can use that of earlier controls.
  // It gives what the action returns, or nothing if the tab is left or the server is lost.
  let actions = 0;
  const withState = async (action) => {
    const workspace = document.querySelector(".workspace");
    if (document.activeElement?.matches("input[type=text], .records input")) document.activeElement.blur(); // A tap may leave a box uncommitted.
    while (!wanted || !isOpen(wanted)) {
      await new Promise((resolve) => setTimeout(resolve, OPENING_MS));
      if (!workspace.isConnected || document.body.dataset.state === "halted") return;
    }
    const [controls, stamp] = read();
    const known = isWanted(controls, stamp) && wanted.state;
    const state = known || (await clientside.answers.fetch(`action ${++actions}`, controls, request({ stamp }, "state")))?.state;
    if (state && workspace.isConnected) return action(state);
  };

  // fishdash/ui/files.py makes these buttons, and answers their requests.
  document.addEventListener("click", ({ target }) => {
    const { file, form } = target.dataset;
    if (file) withState((state) => clientside.set_props(`${file}-request`, { data: { state, form, at: performance.now() } }));
  });

  const lookAround = () => {
    if (!showing || !isOpen(showing.move)) return;
    clientside.results.drawInSight();
    if (!showing.shown.whole && clientside.results.lacking(showing.shown.cards.length)) finish("answer");
  };
  for (const type of ["scroll", "resize"]) window.addEventListener(type, lookAround, { capture: true, passive: true });

  clientside.tab = {
    withState,
    changed() {
      inputs = clientside.callback_context.inputs_list;
      ask(...read());
      clientside.tables.refresh();
      return clientside.no_update;
    },
    moved(name, entry) {
      if (wanted && isOpen(wanted)) ask(withEntries(wanted.controls, { [name]: entry }), wanted.stamp);
    },
  };
})();
