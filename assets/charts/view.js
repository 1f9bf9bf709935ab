// What the lessons' figures share. A subclass draws `this.data` in `draw()`.

import { button, element } from "../common/dom.js";
import { watchSizes } from "../common/sizes.js";
import { followTheme } from "../common/theme.js";

export class View {
  #closing = new AbortController();
  signal = this.#closing.signal;

  /** `surface` is the element whose size decides the drawing. */
  constructor(className, surface) {
    this.root = element("div", { className: `sp-root ${className}` }, surface);
    watchSizes([surface], () => this.data && this.draw(), this.signal);
  }

  /** What is large comes as the bytes of its JSON. */
  receive(data) {
    this.data = data instanceof Uint8Array ? JSON.parse(new TextDecoder().decode(data)) : data;
    if (this.theme) this.draw();
    else followTheme(this, () => this.draw());
  }

  close() {
    this.#closing.abort();
    this.root.remove();
  }

  /** A small button that downloads the figure, such as "PNG". */
  saveButton(format, save) {
    const details = { className: "sp-save", title: `Download as ${format}` };
    return button(format, () => save(`spadepso-${this.data.name}`), details);
  }
}
