// Makes a Streamlit component of a View that has `receive`.

/**
 * Streamlit calls the result whenever the data changes, and its clean-up when it drops the
 * component. It can drop one and bring it back, so a view that is `lasting` lives as long as its page.
 */
export function component(create) {
  const views = new Map();
  return ({ key: mounting, data, parentElement, setStateValue, setTriggerValue }) => {
    if (!parentElement.isConnected) return;
    const path = location.pathname;
    // Streamlit makes up a new key whenever it brings a component back.
    const [key] = [...views].find(([, each]) => each.lasting && each.path === path) ?? [mounting];
    if (!views.has(key)) views.set(key, Object.assign(create(), { path }));
    const view = views.get(key);
    const left = () => location.pathname !== view.path;
    const cleanUp = () => {
      // Streamlit also cleans up after a call that newer data has overtaken.
      if (view.root.isConnected || view.signal.aborted) return;
      if (view.lasting && !left()) {
        return addEventListener("popstate", cleanUp, { signal: view.signal });
      }
      view.close();
      views.delete(key);
    };
    if (view.root.parentNode !== parentElement) parentElement.append(view.root);
    // A request sent while Streamlit changes page would bring the old page back.
    view.send = (request) => left() || (view.root.isConnected && setStateValue("request", request));
    view.act = (action) => setTriggerValue("action", action);
    view.receive(data);
    return cleanUp;
  };
}
