// An invisible component that puts the controls of one section in the URL.

import { addressPart } from "../common/address.js";
import { component } from "../streamlit/component.js";
import { element } from "../common/dom.js";

export default component(() => {
  const closing = new AbortController();
  const { signal } = closing;
  return { root: element("i"), signal, receive: addressPart(signal), close: () => closing.abort() };
});
