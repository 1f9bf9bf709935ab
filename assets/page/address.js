// An invisible component that puts the controls of one section in the URL.

import { addressPart } from "../common/address.js";
import { component } from "../streamlit/component.js";
import { element } from "../common/dom.js";
import { View } from "../common/view.js";

export default component(() => {
  const view = new View(element("i"));
  return Object.assign(view, { receive: addressPart(view.signal) });
});
