// Ways to build and change the page.

export function element(tag, properties = {}, ...children) {
  const node = Object.assign(document.createElement(tag), properties);
  node.append(...children);
  return node;
}

export const button = (name, onclick, more = {}) => element("button", { onclick, ...more }, name);

// These two touch the page as little as they can, which spares the browser restyling it each frame.

export function setText(node, text) {
  if (!node.firstChild) node.append(`${text}`);
  else if (node.firstChild.data !== `${text}`) node.firstChild.data = text;
}

export function setFlag(node, attribute, on) {
  if (node.getAttribute(attribute) !== `${on}`) node.setAttribute(attribute, on);
}

export function save(blob, filename) {
  const href = URL.createObjectURL(blob);
  element("a", { href, download: filename }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60_000);
}

export const savePicture = (canvas, name) => canvas.toBlob((blob) => save(blob, `${name}.png`));

/** Rows of numbers and plain names. Nothing is quoted, so they must hold no user's text. */
export function saveTable(rows, name) {
  const lines = rows.map((cells) => `${cells}\n`);
  // Without the byte order mark, Excel would not read it as UTF-8.
  save(new Blob(["\ufeff", ...lines], { type: "text/csv" }), `${name}.csv`);
}
