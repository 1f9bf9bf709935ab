// An invisible component that puts the controls of one section in the URL.

import { addressPart } from "../common/address.js";
import { component } from "../common/component.js";
import { element } from "../common/dom.js";

export default component(() => {
  const closing = new AbortController();
  return { root: element("i"), receive: addressPart(closing.signal), close: () => closing.abort() };
});
