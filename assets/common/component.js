// Makes a Streamlit component of a view, which has `root`, `signal`, `receive` and `close`.

// A request sent while Streamlit changes page would bring the old page back.
const LEAVING_MS = 3000;

/** Returns a function that says whether the person has just asked for another page. */
function watchLeaving(signal) {
  const path = location.pathname;
  let clickedAt = -Infinity;
  const onClick = ({ target }) => {
    if (target.closest("[data-testid=stPageLink]")) clickedAt = performance.now();
  };
  addEventListener("click", onClick, { signal, capture: true });
  return () => location.pathname !== path || performance.now() - clickedAt < LEAVING_MS;
}

/**
 * Streamlit sends a change from a timer. A slider that moved before it fired would rerun only this
 * view's fragment, and go unheeded; a change of page would be overtaken. So it is sent at once.
 */
function sendNow(change) {
  const real = window.setTimeout;
  const postponed = [];
  window.setTimeout = (work, wait) => (wait ? real(work, wait) : void postponed.push(work));
  try {
    change();
  } finally {
    window.setTimeout = real;
  }
  for (const work of postponed) work();
}

/** Streamlit calls the result whenever the data changes, and its clean-up when the page is left. */
export function component(create) {
  const views = new Map();
  return ({ key, data, parentElement, setStateValue, setTriggerValue }) => {
    if (!parentElement.isConnected) return;
    if (!views.has(key)) {
      const view = create();
      views.set(key, { view, leaving: watchLeaving(view.signal) });
    }
    const { view, leaving } = views.get(key);
    if (view.root.parentNode !== parentElement) parentElement.append(view.root);
    view.send = (request) => leaving() || sendNow(() => setStateValue("request", request));
    view.act = (action) => setTriggerValue("action", action);
    view.receive(data);
    return () => {
      // Streamlit also cleans up after a call that newer data has overtaken.
      if (view.root.isConnected || view.signal.aborted) return;
      view.close();
      views.delete(key);
    };
  };
}
