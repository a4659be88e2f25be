// Sends a page's state to be solved, and shows how that is going in <body data-state>:
// solving, slow (with progress), ready, failed or halted.
(() => {
  const clientside = window.dash_clientside;
  const PATIENCE_MS = 700; // A drag waits this long for the last solve before overtaking it.
  const LATE_MS = 400; // Results that keep up this closely are not dimmed.
  const BUSY_MS = 2500;
  const POLL_MS = 350;
  const page = Array.from(crypto.getRandomValues(new Uint8Array(16)), (byte) =>
    byte.toString(16).padStart(2, "0"),
  ).join("");
  let latest = null;
  let destination = null; // The store whose callback does the work, or a function that does it.
  let serial = 0;
  let flying = false;
  let waiting = false;
  let timer = null;
  let lateTimer = null;

  const markLate = (late) => {
    clearTimeout(lateTimer);
    lateTimer = null;
    document.body.toggleAttribute("data-late", late);
  };
  const show = (state) => {
    document.body.dataset.state = state;
    if (state === "solving") lateTimer ??= setTimeout(markLate, LATE_MS, true);
    else markLate(state !== "ready");
  };
  const say = (id, text) => {
    const element = document.getElementById(id);
    if (element) element.textContent = text;
  };
  const work = (method) => fetch(`${clientside.address.prefix()}_work/${page}/${serial}`, { method, keepalive: true });
  const land = () => {
    clearTimeout(timer);
    flying = waiting = false;
  };
  const halt = (reason) => {
    land();
    say("halt-reason", `${reason} Anything shown is for earlier settings.`);
    show("halted");
  };
  const abandon = () => {
    if (!flying) return;
    clientside.requests.drop("reply");
    work("DELETE").catch(() => {});
  };

  const poll = async () => {
    if (waiting) return send();
    const asked = serial;
    const report = await work("GET")
      .then((response) => response.json())
      .catch(() => ({}));
    if (!flying || asked !== serial) return;
    const bar = document.getElementById("progress-bar");
    if (report.serial === serial && report.done >= 0) bar.value = report.done;
    else bar.removeAttribute("value");
    say("progress-label", `${report.serial === serial ? report.label : "Solving"}…`);
    show("slow");
    timer = setTimeout(poll, POLL_MS);
  };

  const send = () => {
    land();
    flying = true;
    serial += 2; // Cancelling claims the number in between.
    if (document.body.dataset.state !== "slow") show("solving");
    timer = setTimeout(poll, PATIENCE_MS);
    if (typeof destination === "function") destination(latest, { page, serial });
    else clientside.set_props(destination, { data: { ...latest, page, serial } });
  };

  document.addEventListener("click", ({ target }) => {
    if (target.id === "cancel") {
      abandon();
      halt("Cancelled.");
    } else if (target.id === "retry") {
      if (!latest) return location.reload();
      send();
    }
  });
  window.addEventListener("pagehide", abandon);

  const ask = (target, data) => {
    [destination, latest] = [target, data];
    if (flying && document.body.dataset.state !== "slow") waiting = true;
    else send();
  };

  clientside.solving = {
    halt,
    ticket: () => `${page}/${serial}`,
    ask,
    isFor: (data) => data === latest,
    isNewest: (numbered) => numbered.serial === serial,
    resume: () => (latest ? send() : show("ready")),
    replied(reply) {
      if (reply?.serial !== serial) return;
      if (reply.solved) markLate(false);
      if (waiting) return send();
      land();
      if (reply.busy) {
        halt("The server is busy, and will be asked again in a moment.");
        timer = setTimeout(send, BUSY_MS * (1 + Math.random()));
        return;
      }
      show(reply.solved ? "ready" : "failed");
    },
    leaving(forGood) {
      if (forGood) latest = null;
      abandon();
      land();
      serial += 2;
      show("solving");
    },
  };
})();
