// Two things that Dash does not do for a callback's request. It lets a late answer overwrite a newer
// one, so an overtaken request is ended here as "no update". And it drops a failure in silence,
// which would leave old figures looking current.
(() => {
  const clientside = window.dash_clientside;
  const plainFetch = window.fetch.bind(window);
  const flying = new Map(); // By the outputs that each request will set.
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

  window.fetch = async (address, options) => {
    if (!String(address).includes("_dash-update-component")) return plainFetch(address, options);
    const { output } = JSON.parse(options.body);
    const control = new AbortController();
    flying.get(output)?.abort();
    flying.set(output, control);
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
      if (flying.get(output) === control) flying.delete(output);
    }
  };

  const pause = () => new Promise((resolve) => setTimeout(resolve, 80));
  clientside.requests = {
    async landed(property) {
      do await pause();
      while ([...flying.keys()].some((output) => output.includes(property)));
      await pause();
    },
    drop(property) {
      for (const [output, control] of flying) if (output.includes(property)) control.abort();
    },
  };
})();
