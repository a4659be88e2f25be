// Two things that Dash does not do for a callback's request. It lets a late answer overwrite a newer
// one, so an overtaken request is ended here as "no update". And it drops a failure in silence,
// which would leave old figures looking current.
(() => {
  const clientside = (window.dash_clientside ??= {});
  const plainFetch = window.fetch.bind(window);
  const flying = new Map(); // By the outputs that each request will set.

  window.fetch = async (address, options) => {
    if (!String(address).includes("_dash-update-component")) return plainFetch(address, options);
    const { output } = JSON.parse(options.body);
    const control = new AbortController();
    flying.get(output)?.abort();
    flying.set(output, control);
    try {
      const response = await plainFetch(address, { ...options, signal: control.signal });
      const body = response.status === 204 ? null : await response.arrayBuffer();
      if (!response.ok) clientside.solving.halt(`The server refused a request (${response.status}).`);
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
