// A talk that can be edited, saved and shared. spade_core/ui/talk/editor.py answers its questions.

import { addressPart } from "../common/address.js";
import { Asker } from "../streamlit/asking.js";
import { button, element, save, setText } from "../common/dom.js";
import { plural } from "../common/format.js";
import { MOST_MOMENTS, readDraft } from "./collecting.js";
import { unpack } from "../player/packet.js";
import { presentingQuery } from "../presenting/presenter.js";
import { MomentList } from "./moment-list.js";
import {
  dropStep,
  KEYS,
  keepTalk,
  lastStep,
  makeOwn,
  newId,
  ownId,
  pushStep,
  talkOf,
} from "./talk-store.js";
import { TalkView } from "./talk-view.js";
import TALK_FORMAT from "./format.json" with { type: "json" };
import { copyLink } from "../share/share.js";

const TYPING_RESTS_MS = 250;
const KEPT_CLIPS = 12;
const HOW_TO_ADD = "To add a moment, open the Share menu in the Explorer, Side by side or Race.";

const same = (a, b) => JSON.stringify(a) === JSON.stringify(b);

/** The id and the talk to begin with, if this browser keeps one that the address stands for. */
function startingTalk(kept, linked) {
  if (talkOf(kept)) return [kept, talkOf(kept)];
  const draft = readDraft();
  return (linked ? same(linked, draft) : draft?.moments.length) ? [ownId(), draft] : undefined;
}

export class TalkEditor extends TalkView {
  #asker = new Asker(this);
  #write = addressPart(this.signal);
  #clips = new Map();
  #link = null;
  #timer = null;
  // Of the talk on show. The address holds it too, so a reload or Back finds the latest edit.
  #id = null;
  #edited = false;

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
    if (!this.list) this.#begin(packet.opening);
    this.#asker.hear(packet);
  }

  set(changes) {
    super.set(changes);
    this.list.mark(this.state.moment);
    const query = { kept: this.#id, moment: this.state.moment + 1, ...presentingQuery(this.state) };
    const talk = this.#link && { talk: this.#link.link };
    this.#write({ v: 1, ...talk, ...query }, { whole: Boolean(talk) });
  }

  #begin({ linked, kept, example, notices, moment, presenting, panels }) {
    this.title = element("input", { ariaLabel: "Title", maxLength: TALK_FORMAT.title });
    this.title.oninput = () => this.#edit({ title: this.title.value });
    const onChange = (moments, shown) => {
      if (moments) this.#edit({ moments });
      this.set({ moment: shown });
    };
    this.list = new MomentList(onChange, (index) => this.#remove(index));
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

    const [id, talk] = this.#storing(() => startingTalk(kept, linked)) ?? [
      newId(),
      linked ?? example,
    ];
    this.open(talk, { moment, presenting, panels });
    this.#take(id, talk);
    if (notices.length) this.#say(notices.join(" "));
    const { signal } = this;
    const follow = () => this.#storing(() => this.#take(this.#id, talkOf(this.#id) ?? this.talk));
    addEventListener("storage", ({ key }) => KEYS.includes(key) && follow(), { signal });
    addEventListener("pageshow", follow, { signal });
  }

  /** Does something with the browser's storage. It gives undefined if that cannot be used. */
  #storing(act) {
    try {
      return act();
    } catch (error) {
      this.#say(`This browser's storage cannot keep a talk: ${error.message}. Save it as a file.`);
      return undefined;
    }
  }

  #take(id, talk) {
    if (id !== this.#id) this.#edited = false;
    [this.#id, this.talk] = [id, talk];
    this.title.value = talk.title;
    this.list.fill(talk.moments);
    this.#changed();
  }

  #edit(changes) {
    this.talk = { ...this.talk, ...changes };
    this.#edited = true;
    this.#storing(() => {
      // With nothing to overwrite, an edited talk becomes this browser's own.
      const free = this.#id !== ownId() && !readDraft()?.moments.length;
      (free ? makeOwn : keepTalk)(this.#id, this.talk);
    });
    this.#changed();
  }

  #remove(index) {
    const { moments } = this.talk;
    this.#storing(() => pushStep({ id: this.#id, removed: { index, moment: moments[index] } }));
    this.#edit({ moments: moments.toSpliced(index, 1) });
    this.list.fill(this.talk.moments);
    this.set({ moment: index });
  }

  /** Before another talk is shown. Undo leads back to one that was edited and is not one's own. */
  #leave() {
    this.#storing(() => this.#edited && this.#id !== ownId() && pushStep({ id: this.#id }));
  }

  #replaceOwn() {
    this.#storing(() => {
      if (readDraft()?.moments.length) pushStep({ id: ownId(), wasOwn: true });
      makeOwn(this.#id, this.talk);
    });
    this.#changed();
  }

  #showOwn() {
    this.#leave();
    this.#take(ownId(), readDraft());
  }

  #undo() {
    const { id, removed, wasOwn } = lastStep();
    const talk = talkOf(id);
    if (removed && talk.moments.length >= MOST_MOMENTS) {
      return this.#say(`A talk holds ${MOST_MOMENTS} moments, so there is no room for that one.`);
    }
    dropStep();
    if (wasOwn && id !== ownId()) makeOwn(id, talk);
    if (id !== this.#id) this.#leave();
    this.#take(id, talk);
    if (!removed) return;
    this.#edit({ moments: talk.moments.toSpliced(removed.index, 0, removed.moment) });
    this.list.fill(this.talk.moments);
    this.set({ moment: removed.index });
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
    this.standing.replaceChildren(
      ...(this.#storing(() => [...this.#whose(), ...this.#undoButton()]) ?? []),
    );
  }

  #whose() {
    const count = readDraft()?.moments.length;
    const replace = (words) => button(words, () => this.#replaceOwn());
    if (this.#id === ownId()) return [`This browser keeps your talk. ${HOW_TO_ADD}`];
    if (!count) {
      return [`You have no talk of your own yet. ${HOW_TO_ADD}`, replace("Start from this one")];
    }
    return [
      `This is not the talk that you are collecting, which has ${plural(count, "moment")}.`,
      button("Show mine", () => this.#showOwn()),
      replace("Replace mine with this one"),
    ];
  }

  #undoButton() {
    const step = lastStep();
    if (!step) return [];
    const { removed, wasOwn } = step;
    const what = removed ? `moment ${removed.index + 1}` : wasOwn ? "my talk" : "the other talk";
    return [button(`Undo: bring back ${what}`, () => this.#storing(() => this.#undo()))];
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
    this.#say(await copyLink(address.href, "The link is copied."));
  }

  #saveFile() {
    const text = `${JSON.stringify(this.talk, null, 2)}\n`;
    save(new Blob([text], { type: "application/json" }), "spadepso-talk.json");
  }

  async #openFile(chosen) {
    // One byte past the limit is enough for the server to refuse it.
    const bytes = new Uint8Array(await chosen.slice(0, TALK_FORMAT.bytes + 1).arrayBuffer());
    const file = btoa(Array.from(bytes, (byte) => String.fromCharCode(byte)).join(""));
    const { talk, error } = await this.#asker.ask({ file });
    if (error) return this.#say(`${chosen.name} cannot be opened: ${error}.`);
    this.notice.hidden = true;
    this.state.moment = 0;
    this.#leave();
    this.#take(newId(), talk);
    this.#storing(() => keepTalk(this.#id, talk));
  }
}
