// Builds an element. Children that are strings become text, never markup.
window.dash_clientside ??= {}; // This script loads first, and the others add to the same object.
window.dash_clientside.dom = {
  make(tag, properties, ...children) {
    const element = Object.assign(document.createElement(tag), properties);
    element.append(...children);
    return element;
  },
  // The nodes for Dash's HTML components, as the server describes them, with no need of React.
  build(content) {
    return [content].flat(Infinity).flatMap((child) => {
      if (child === null || child === undefined) return [];
      if (typeof child !== "object") return String(child);
      const { children, className, id, style, key: _, ...attributes } = child.props;
      const element = this.make(child.type, {}, ...this.build(children));
      const named = { ...attributes, class: className, id: id?.kind ? JSON.stringify(id) : id };
      for (const [name, value] of Object.entries(named)) {
        if (value !== null && value !== undefined) element.setAttribute(name, value);
      }
      Object.assign(element.style, style);
      return element;
    });
  },
};
