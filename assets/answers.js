// Asks the server about a tab's controls, and remembers its answers, so that a state that the page has
// shown needs no request. fishdash/ui/wire.py has the types.
(() => {
  const clientside = window.dash_clientside;
  const MOST_KEPT = 60;
  const kept = new Map(); // By the controls, with the one used longest ago first.

  const keep = (key, reply) => {
    kept.delete(key);
    kept.set(key, reply);
    if (kept.size > MOST_KEPT) kept.delete(kept.keys().next().value);
  };

  clientside.answers = {
    known(controls) {
      const key = JSON.stringify(controls);
      if (kept.has(key)) keep(key, kept.get(key));
      return kept.get(key);
    },
    // Null if the request was overtaken or has failed.
    async fetch(purpose, controls, request) {
      const held = request.want === "state" ? new Map() : clientside.results.pieces();
      const reply = await clientside.requests.post(purpose, "_tab", { ...controls, ...request, held: [...held.keys()] });
      if (!reply?.shown) return reply;
      for (const card of reply.shown.cards) card.pieces = card.pieces.map((piece) => held.get(piece.digest) ?? piece);
      const key = JSON.stringify(controls);
      if (reply.sound && !kept.get(key)?.shown.whole) keep(key, reply);
      return reply;
    },
  };
})();
