// The course as a Streamlit component.

import { addressPart, pageLink } from "../common/address.js";
import { Asker } from "../streamlit/asking.js";
import { component } from "../streamlit/component.js";
import { unpack } from "../player/packet.js";
import { Course } from "./course.js";

export default component(() => {
  const course = new Course();
  const asker = new Asker(course);
  const write = addressPart(course.signal);
  const host = {
    fetch: (scene) => asker.ask({ scene }),
    link: ({ words, page, query }) => pageLink(words, page, { v: 1, ...query }),
    write: (query) => write({ v: 1, ...query }, { whole: true }),
    waiting: "Making this scene's runs. The very first time, this can take half a minute.",
  };
  course.receive = (bytes) => {
    const packet = unpack(bytes);
    if (!course.host) course.open(host, packet.opening);
    asker.hear(packet);
  };
  return course;
});
