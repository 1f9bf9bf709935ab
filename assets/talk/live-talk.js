// The talk's editor as a Streamlit component.

import { component } from "../common/component.js";
import { makeRoom } from "../player/room.js";
import { TalkEditor } from "./talk-editor.js";

export default component(() => {
  makeRoom();
  return new TalkEditor();
});
