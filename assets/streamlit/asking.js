// Questions to the server, one at a time. `converse` in ui/shared/components.py answers them.

// A request can be lost while Streamlit reruns the page or connects again.
const ASK_AGAIN_MS = 5000;

export class Asker {
  #waiting = [];
  #timer = null;

  /** @param {{send: (request: object) => void, signal: AbortSignal}} view */
  constructor(view) {
    this.view = view;
    view.signal.addEventListener("abort", () => clearTimeout(this.#timer));
  }

  /**
   * The newest question goes next, since it is about what the person is looking at.
   * @param {object} question
   * @returns {Promise<object>}
   */
  ask(question) {
    return new Promise((resolve) => {
      this.#waiting.splice(1, 0, { id: `${Math.random()}`, question, resolve });
      if (this.#waiting.length === 1) this.#send();
    });
  }

  /** @param {{id?: string, answer?: object}} packet */
  hear({ id, answer }) {
    if (!id || id !== this.#waiting[0]?.id) return;
    clearTimeout(this.#timer);
    this.#waiting.shift().resolve(answer);
    if (this.#waiting.length) this.#send();
  }

  #send(attempt = 0) {
    const [{ id, question }] = this.#waiting;
    this.view.send({ id, question, attempt });
    this.#timer = setTimeout(() => this.#send(attempt + 1), ASK_AGAIN_MS);
  }
}
