// The course on the static site.

import { addressPart, searchOf } from "../common/address.js";
import { element } from "../common/dom.js";
import { Course } from "../course/course.js";
import { embedded } from "../offline/embedded.js";
import { unpack } from "../player/packet.js";
import { unrecorded } from "./grid.js";
import { fromShelf } from "./shelf.js";

const { contents, grid } = unpack(await embedded("opening"));

function linkOnSite({ words, page, query }) {
  // What a link of the app leaves out is the paper's, which the grid does not have.
  const whole = Object.keys(grid.opening).every((name) => name in query);
  if (page !== "explorer" || !whole || unrecorded(grid, query).length) {
    return element("span", {}, `${words} (needs the full app)`);
  }
  return element("a", { href: `explorer.html${searchOf(query)}` }, words);
}

const course = new Course();
document.querySelector("main").append(course.root);
const write = addressPart(course.signal);
const asked = new URLSearchParams(location.search);
const known = contents.some(({ name }) => name === asked.get("scene"));
course.open(
  {
    fetch: async (name) => unpack(await fromShelf(`scene-${name}`)),
    link: linkOnSite,
    write: (query) => write(query, { whole: true }),
    waiting: "Loading this scene…",
  },
  {
    contents,
    scene: known ? asked.get("scene") : contents[0].name,
    view: asked.has("view") ? asked.get("view") - 1 : null,
    presenting: asked.get("present") === "1",
    notices: asked.has("scene") && !known ? ["This link names no scene of the course."] : [],
  },
);
