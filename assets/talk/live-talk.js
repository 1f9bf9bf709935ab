// The talk's editor as a Streamlit component.

import { component } from "../streamlit/component.js";
import { TalkEditor } from "./talk-editor.js";

export default component(() => new TalkEditor());
