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

/** Streamlit calls the result whenever the data changes, and its clean-up when the page is left. */
export function component(create) {
  const views = new Map();
  return ({ key, data, parentElement, setStateValue, setTriggerValue }) => {
    if (!views.has(key)) {
      const view = create();
      views.set(key, { view, leaving: watchLeaving(view.signal) });
    }
    const { view, leaving } = views.get(key);
    if (view.root.parentNode !== parentElement) parentElement.append(view.root);
    view.send = (request) => leaving() || setStateValue("request", request);
    view.act = (action) => setTriggerValue("action", action);
    view.receive(data);
    return () => {
      view.close();
      views.delete(key);
    };
  };
}
