// An invisible component that makes a shared server know this browser again. See audience.py.

import { component } from "../streamlit/component.js";
import { element } from "../common/dom.js";
import { View } from "../common/view.js";

const YEAR_SECONDS = 365 * 24 * 60 * 60;

export default component(() => {
  const view = new View(element("i"));
  /** @param {{name: string, token: string}} data */
  view.receive = ({ name, token }) => {
    const held = document.cookie.match(new RegExp(`(?:^|; )${name}=([0-9a-f]{32})(?:;|$)`))?.[1];
    if (held && held !== token) return view.act(held);
    const path = new URL(".", document.baseURI).pathname;
    const secure = location.protocol === "https:" ? "; Secure" : "";
    document.cookie = `${name}=${token}; Path=${path}; Max-Age=${YEAR_SECONDS}; SameSite=Lax${secure}`;
  };
  return view;
});
