// What Streamlit is given of a view. spade_core/ui/shared/scripts.py serves the rest as a file.

/* global VIEW_URL */

const view = import(new URL(VIEW_URL, document.baseURI).href);

/** @param {{parentElement: HTMLElement}} call */
export default async (call) => {
  const { default: update, STYLES } = await view;
  if (!call.parentElement.querySelector(":scope > style")) {
    const style = Object.assign(document.createElement("style"), { textContent: STYLES });
    call.parentElement.prepend(style);
  }
  return update(call);
};
