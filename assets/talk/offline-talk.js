// A talk in a file of its own. spade_core/ui/talk/moments.py puts its clips in the page.

import { embedded } from "../offline/embedded.js";
import { unpack } from "../player/packet.js";
import { TalkView } from "./talk-view.js";

const { talk, ...opening } = JSON.parse(new TextDecoder().decode(await embedded("talk")));
const shown = new TalkView(async (_, i) => ({ clip: unpack(await embedded(`moment-${i}`)) }));
document.body.prepend(shown.root);
shown.open(talk, opening);
