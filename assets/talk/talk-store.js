// The talks that this browser keeps, each under an id, and the steps that can be undone.
// One is the person's own, to which moments are added. The rest were edited, opened or replaced.

import { DRAFT, keepDraft, readDraft } from "./collecting.js";

const DESK = "spadepso-talk-desk";
const VERSION = 1;
const [MOST_TALKS, MOST_STEPS] = [20, 50];
export const KEYS = [DRAFT, DESK];

/**
 * A step that can be undone, in the talk with this id: a moment was removed from it, it stopped
 * being the person's own, or else it was left for another.
 * @typedef {{id: string, removed?: {index: number, moment: object}, wasOwn?: boolean}} Step
 */

// crypto.randomUUID needs HTTPS.
export const newId = () => `t${crypto.getRandomValues(new Uint32Array(1))[0].toString(36)}`;

function readDesk() {
  const desk = JSON.parse(localStorage.getItem(DESK));
  if (!desk) return change({ version: VERSION, own: newId(), others: [], steps: [] });
  if (desk.version !== VERSION) throw new Error("it holds talks that this release cannot read");
  return desk;
}

function change(desk) {
  localStorage.setItem(DESK, JSON.stringify(desk));
  return desk;
}

const without = (others, id) => others.filter(([other]) => other !== id);

// Each of these throws if the browser's storage is shut or full.

export const ownId = () => readDesk().own;

/** @param {string | null} id */
export function talkOf(id) {
  const { own, others } = readDesk();
  return id === own ? readDraft() : (new Map(others).get(id) ?? null);
}

/**
 * @param {string} id
 * @param {object} talk
 */
export function keepTalk(id, talk) {
  const desk = readDesk();
  if (id === desk.own) return keepDraft(talk);
  change({ ...desk, others: [...without(desk.others, id), [id, talk]].slice(-MOST_TALKS) });
}

/**
 * The talk that was the person's own stays among the others.
 * @param {string} id
 * @param {object} talk
 */
export function makeOwn(id, talk) {
  const [desk, earlier] = [readDesk(), readDraft()];
  const others = [...without(desk.others, id), ...(earlier ? [[desk.own, earlier]] : [])];
  change({ ...desk, others: others.slice(-MOST_TALKS) });
  keepDraft(talk);
  change({ ...readDesk(), own: id });
}

/** @returns {Step | undefined} */
export const lastStep = () => readDesk().steps.findLast(({ id }) => talkOf(id));

/** @param {Step} step */
export function pushStep(step) {
  const desk = readDesk();
  change({ ...desk, steps: [...desk.steps, step].slice(-MOST_STEPS) });
}

export function dropStep() {
  const desk = readDesk();
  change({ ...desk, steps: desk.steps.filter(({ id }) => talkOf(id)).slice(0, -1) });
}
