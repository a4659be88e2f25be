// Two things that every request needs, and that Dash does not do for a callback's. A late answer must
// not overwrite a newer one, so an overtaken request is ended here as "no update". And a failure must
// not pass in silence, which would leave old figures looking current.
(() => {
  const clientside = window.dash_clientside;
  const plainFetch = window.fetch.bind(window);
  const flying = new Map(); // By what each request is for: for a callback, the outputs that it will set.
  let retrying = 0;

  // No request changes anything on the server, so one that meets a restart is simply sent again.
  const persist = async (address, options, waits = [300, 1000, 2500]) => {
    try {
      const response = await plainFetch(address, options);
      if (waits.length && [502, 503].includes(response.status)) throw new Error();
      return [response, response.status === 204 ? null : await response.arrayBuffer()];
    } catch (error) {
      if (options.signal.aborted || !waits.length) throw error;
      document.body.dataset.retrying = ++retrying; // Dims figures that the controls may have left behind.
      await new Promise((resolve) => setTimeout(resolve, waits[0]));
      return persist(address, options, waits.slice(1)).finally(() => (document.body.dataset.retrying = --retrying));
    }
  };

  const send = async (purpose, address, options) => {
    const control = new AbortController();
    flying.get(purpose)?.abort();
    flying.set(purpose, control);
    try {
      const [response, body] = await persist(address, { ...options, signal: control.signal });
      const explained = response.headers.get("Content-Type")?.startsWith("text/plain");
      if (!response.ok) {
        clientside.solving.halt(explained ? new TextDecoder().decode(body) : `The server refused a request (${response.status}).`);
      }
      return new Response(body, response);
    } catch (error) {
      if (control.signal.aborted) return new Response(null, { status: 204 });
      clientside.solving.halt("The server cannot be reached.");
      throw error;
    } finally {
      if (flying.get(purpose) === control) flying.delete(purpose);
    }
  };
  window.fetch = (address, options) =>
    String(address).includes("_dash-update-component")
      ? send(JSON.parse(options.body).output, address, options)
      : plainFetch(address, options);

  clientside.requests = {
    // The reply, or null if the request was overtaken or has failed.
    async post(purpose, route, content) {
      const options = { method: "POST", headers: { "Content-Type": "application/json" }, body: JSON.stringify(content) };
      const response = await send(purpose, clientside.address.prefix() + route, options).catch(() => null);
      return response?.status === 200 ? response.json() : null;
    },
    drop(word) {
      for (const [purpose, control] of flying) if (purpose.includes(word)) control.abort();
    },
  };
})();
