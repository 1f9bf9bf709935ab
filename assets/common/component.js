// Makes a Streamlit component of a view, which has a `root`, `receive(data)` and `close()`.

/** Streamlit calls the result whenever the data changes, and its clean-up when the page is left. */
export function component(create) {
  const views = new Map();
  return ({ key, data, parentElement, setStateValue, setTriggerValue }) => {
    if (!views.has(key)) views.set(key, create());
    const view = views.get(key);
    if (view.root.parentNode !== parentElement) parentElement.append(view.root);
    view.send = (request) => setStateValue("request", request);
    view.act = (action) => setTriggerValue("action", action);
    view.receive(data);
    return () => {
      view.close();
      views.delete(key);
    };
  };
}
