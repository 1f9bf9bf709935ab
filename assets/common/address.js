// Keeps the page's state in its URL, without adding to the browser's history.

import { element } from "./dom.js";

// Browsers refuse to rewrite the address more than a few times a second.
const INTERVAL_MS = 350;
// Each component has its own copy of this module, so what they share lives on the window.
const address = (window.spadepsoAddress ??= { parts: new Map(), timer: null, writtenAt: 0 });

/**
 * Returns a function that sets one component's share of the query. A null value is left out.
 * A component that is alone on its page says that its share is the `whole` query.
 */
export function addressPart(signal, isShown = () => true) {
  const path = location.pathname;
  // Components load one by one. The link's parameters stay until one of them takes each over.
  if (address.path !== path) {
    Object.assign(address, { path, unclaimed: new Map(new URLSearchParams(location.search)) });
  }
  const { unclaimed } = address;
  // Streamlit removes a section only after its successor has come, and may have been written.
  signal.addEventListener("abort", () => address.parts.delete(signal) && writeSoon());
  // Back from a link to a heading brings an older query, and leaves the page as it is.
  addEventListener("popstate", writeAddress, { signal });
  return (query, { whole = false } = {}) => {
    if (signal.aborted) return;
    if (whole) unclaimed.clear();
    for (const name of Object.keys(query)) unclaimed.delete(name);
    address.parts.set(signal, { path, query, isShown });
    writeSoon();
  };
}

/** Go to another page, as Forward would. st.switch_page would leave a false entry in the history. */
export function openPage(name, query) {
  writeAddress();
  history.pushState({}, "", name + searchOf(query));
  // After any request that Streamlit has yet to send, which would bring the old page back.
  setTimeout(() => dispatchEvent(new PopStateEvent("popstate")));
}

/** A real link, which a plain click follows without loading the app again. */
export function pageLink(words, name, query) {
  const onclick = (event) => {
    if (event.ctrlKey || event.metaKey || event.shiftKey) return;
    event.preventDefault();
    openPage(name, query);
  };
  return element("a", { href: name + searchOf(query), onclick }, words);
}

const givenIn = (query) => Object.entries(query).filter(([, value]) => value !== null);

export function searchOf(query) {
  const search = `?${new URLSearchParams(givenIn(query))}`;
  return search === "?" ? "" : search.replaceAll("%2F", "/").replaceAll("%2C", ",");
}

function writeSoon() {
  address.timer ??= setTimeout(writeAddress, address.writtenAt + INTERVAL_MS - performance.now());
}

function writeAddress() {
  address.timer = null;
  // Just after a page is left, its components are still there.
  const parts = [...address.parts.values()].filter(
    ({ path, isShown }) => path === location.pathname && isShown(),
  );
  if (!parts.length) return;
  const claimed = parts.flatMap(({ query }) => givenIn(query));
  const search = searchOf({ v: null, ...Object.fromEntries([...claimed, ...address.unclaimed]) });
  if (search === location.search) return;
  address.writtenAt = performance.now();
  history.replaceState(history.state, "", search || location.pathname);
}
