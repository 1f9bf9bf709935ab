// All that this tab has heard of the runs over other seeds. More seeds replace fewer, and only they.

import { row } from "../player/packet.js";
import { keyOf } from "./rules.js";

/**
 * Names a slider's effect, which is the same wherever it stands and whatever is on show.
 * @param {Settings} settings
 * @param {string} slider Empty for the runs of the settings themselves.
 */
const findingKey = (settings, slider) =>
  keyOf({ ...settings, seed: "", axes: "", [slider]: "any" });

export class Findings {
  /** @type {Map<string, any>} */
  #known = new Map();

  /**
   * @param {Settings} settings
   * @param {Study | null} study
   */
  note(settings, study) {
    for (const [slider, found] of Object.entries({ ...study?.effects, "": study?.others })) {
      const key = findingKey(settings, slider);
      if (found?.seeds > (this.#known.get(key)?.seeds ?? 0)) this.#known.set(key, found);
    }
  }

  /**
   * @param {Settings} settings
   * @param {string} slider
   * @returns {Effect | undefined}
   */
  effect(settings, slider) {
    return this.#known.get(findingKey(settings, slider));
  }

  /**
   * @param {Settings} settings
   * @returns {OtherSeeds | undefined}
   */
  others(settings) {
    return this.#known.get(findingKey(settings, ""));
  }

  /**
   * The share of seeds that succeed, from whichever finding has the most of them.
   * @param {Settings} settings
   * @param {string[]} sliders
   * @returns {{share: number, seeds: number} | undefined}
   */
  success(settings, sliders) {
    const others = this.others(settings);
    const onCurves = sliders.map((slider) => {
      const effect = this.effect(settings, slider);
      const share = effect && row(effect.share, 0)[effect.values.indexOf(Number(settings[slider]))];
      return { share, seeds: effect?.seeds };
    });
    return [{ share: 1 - others?.failed.length / others?.seeds, seeds: others?.seeds }, ...onCurves]
      .filter(({ share }) => share >= 0)
      .sort((a, b) => b.seeds - a.seeds)[0];
  }
}
