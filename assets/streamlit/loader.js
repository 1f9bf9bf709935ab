// What Streamlit is given of a view. spade_core/ui/shared/scripts.py serves the rest as files.

/* global VIEW_URL, STYLES_URL */

const loading = Promise.all(
  [VIEW_URL, STYLES_URL].map((url) => import(new URL(url, document.baseURI).href)),
);

/** @param {object} call */
export default async (call) => {
  const [view] = await loading;
  return view.default(call);
};
