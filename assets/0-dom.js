// Builds an element. Children that are strings become text, never markup.
window.dash_clientside ??= {}; // This script loads first, and the others add to the same object.
window.dash_clientside.dom = {
  make(tag, properties, ...children) {
    const element = Object.assign(document.createElement(tag), properties);
    element.append(...children);
    return element;
  },
};
