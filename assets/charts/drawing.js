// A view that is drawn from its data alone. A subclass draws `this.data` in `draw()`.

import { button, element } from "../common/dom.js";
import { watchSizes } from "../common/sizes.js";
import { followTheme } from "../common/theme.js";
import { View } from "../common/view.js";

export class Drawing extends View {
  /** `surfaces` are the elements whose sizes decide the drawing. */
  constructor(className, ...surfaces) {
    super(element("div", { className: `sp-root ${className}` }, ...surfaces));
    watchSizes(surfaces, () => this.data && this.draw(), this.signal);
  }

  /** What is large comes as the bytes of its JSON. */
  receive(data) {
    this.data = data instanceof Uint8Array ? JSON.parse(new TextDecoder().decode(data)) : data;
    if (this.theme) this.draw();
    else followTheme(this, () => this.draw());
  }

  /** A small button that downloads the figure, such as "PNG". */
  saveButton(format, save) {
    const details = { className: "sp-save", title: `Download as ${format}` };
    return button(format, () => save(`spadepso-${this.data.name}`), details);
  }
}
