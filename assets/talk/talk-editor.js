// A talk that can be edited, saved and shared. spade_core/ui/talk/desk.py answers its questions.

import { addressPart } from "../common/address.js";
import { Asker } from "../common/asking.js";
import { button, element, save, setText } from "../common/dom.js";
import { plural } from "../common/format.js";
import { DRAFT, keepDraft, readDraft } from "../player/collecting.js";
import { unpack } from "../player/packet.js";
import { presentingQuery } from "../player/presenter.js";
import { MomentList } from "./moment-list.js";
import { TalkView } from "./talk-view.js";

const TYPING_RESTS_MS = 250;
const KEPT_CLIPS = 12;
const HOW_TO_ADD = "To add a moment, open the Present menu in the Explorer, Side by side or Race.";

const same = (a, b) => JSON.stringify(a) === JSON.stringify(b);

export class TalkEditor extends TalkView {
  #asker = new Asker(this);
  #write = addressPart(this.signal);
  #clips = new Map();
  #link = null;
  #timer = null;
  // Whether the talk on show is the one that this browser keeps. Any other leaves that one alone.
  #own = false;
  #opening = null;

  constructor() {
    super(({ page, query }) => {
      const key = `${page}?${query}`;
      if (this.#clips.size > KEPT_CLIPS) this.#clips.clear();
      if (!this.#clips.has(key)) this.#clips.set(key, this.#asker.ask({ moment: { page, query } }));
      return this.#clips.get(key);
    });
  }

  receive(bytes) {
    const packet = unpack(bytes);
    if (!this.#opening) this.#begin((this.#opening = packet.opening));
    this.#asker.hear(packet);
  }

  set(changes) {
    super.set(changes);
    this.list.mark(this.state.moment);
    if (!this.#link) return;
    const query = { talk: this.#link.link, moment: this.state.moment + 1 };
    this.#write({ v: 1, ...query, ...presentingQuery(this.state) }, { whole: true });
  }

  #begin({ linked, example, longest, notices, moment, presenting, panels }) {
    this.title = element("input", { ariaLabel: "Title", maxLength: longest.title });
    this.title.oninput = () => this.#edit({ title: this.title.value });
    this.list = new MomentList(longest.caption, (moments, shown) => {
      if (moments) this.#edit({ moments });
      this.set({ moment: shown });
    });
    const picker = element("input", { type: "file", accept: ".json", hidden: true });
    picker.onchange = () => this.#openFile(picker.files[0]).finally(() => (picker.value = ""));
    const tools = [
      button("Copy link", () => this.#copyLink()),
      button("Save file", () => this.#saveFile()),
      button("Open file", () => picker.click()),
      button("Export HTML", () =>
        this.act({ talk: this.talk, view: { panels: this.state.panels } }),
      ),
    ];
    this.notice = element("p", { className: "sp-notice", role: "alert", hidden: true });
    this.standing = element("p", { className: "sp-standing" });
    const bar = element("div", {}, element("h1", {}, "Talk"), this.title, ...tools, picker);
    const desk = [bar, this.notice, this.list.root, this.standing];
    this.root.prepend(element("section", { className: "sp-desk" }, ...desk));

    const draft = this.#draft();
    const talk = linked ?? (draft?.moments.length ? draft : example);
    this.open(talk, { moment, presenting, panels });
    this.#take(talk);
    if (notices.length) this.#say(notices.join(" "));
    const onStorage = ({ key }) =>
      key === DRAFT && this.#take((this.#own && this.#draft()) || this.talk);
    addEventListener("storage", onStorage, { signal: this.signal });
  }

  /** Undefined if the browser's storage cannot be used. */
  #draft() {
    try {
      return readDraft();
    } catch (error) {
      this.#say(`This browser's storage cannot keep a talk: ${error.message}. Save it as a file.`);
      return undefined;
    }
  }

  #take(talk) {
    this.talk = talk;
    this.#own = same(talk, this.#draft());
    this.title.value = talk.title;
    this.list.fill(talk.moments);
    this.#changed();
  }

  #edit(changes) {
    this.talk = { ...this.talk, ...changes };
    const draft = this.#draft();
    // With nothing to overwrite, an edited talk becomes this browser's own.
    if (this.#own || draft === null || draft?.moments.length === 0) this.#keep();
    else this.#changed();
  }

  #keep() {
    keepDraft(this.talk);
    this.#own = true;
    this.#changed();
  }

  #changed() {
    this.#drawStanding();
    this.set({});
    clearTimeout(this.#timer);
    this.#timer = setTimeout(() => this.#makeLink(), TYPING_RESTS_MS);
  }

  async #makeLink() {
    const { talk } = this;
    const { link = null, error } = await this.#asker.ask({ talk });
    if (talk !== this.talk) return;
    if (error) this.#say(`This talk has no link: ${error}.`);
    this.#link = { link, of: talk };
    this.set({});
  }

  #drawStanding() {
    const draft = this.#draft();
    const keep = (words) => button(words, () => this.#keep());
    let parts = [`This browser keeps your talk. ${HOW_TO_ADD}`];
    if (!this.#own && draft?.moments.length) {
      parts = [
        `This is not the talk that you are collecting, which has ${plural(draft.moments.length, "moment")}.`,
        button("Show mine", () => this.#take(draft)),
        keep("Replace mine with this one"),
      ];
    } else if (!this.#own) {
      parts = [
        `You have no talk of your own yet. ${HOW_TO_ADD}`,
        ...(draft === undefined ? [] : [keep("Start from this one")]),
      ];
    }
    this.standing.replaceChildren(...parts);
  }

  #say(words) {
    setText(this.notice, words);
    this.notice.hidden = false;
  }

  async #copyLink() {
    if (this.#link?.of !== this.talk) await this.#makeLink();
    if (!this.#link?.link) return this.#say("This talk is too long for a link. Save it as a file.");
    const address = new URL(`?v=1&talk=${this.#link.link}`, location.href);
    if (this.state.panels) address.searchParams.set("panels", presentingQuery(this.state).panels);
    try {
      await navigator.clipboard.writeText(address.href);
      this.#say("The link is copied.");
    } catch {
      this.#say("The browser does not allow copying here. Copy the link from its address bar.");
    }
  }

  #saveFile() {
    const text = `${JSON.stringify(this.talk, null, 2)}\n`;
    save(new Blob([text], { type: "application/json" }), "spadepso-talk.json");
  }

  async #openFile(chosen) {
    // One byte past the limit is enough for the server to refuse it.
    const bytes = new Uint8Array(await chosen.slice(0, this.#opening.mostBytes + 1).arrayBuffer());
    const file = btoa(Array.from(bytes, (byte) => String.fromCharCode(byte)).join(""));
    const { talk, error } = await this.#asker.ask({ file });
    if (error) return this.#say(`${chosen.name} cannot be opened: ${error}.`);
    this.notice.hidden = true;
    this.state.moment = 0;
    this.#take(talk);
  }
}
