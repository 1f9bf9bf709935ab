// A part of the page that can be closed. Its `signal` then ends its listeners and timers.

export class View {
  #closing = new AbortController();
  signal = this.#closing.signal;
  /** @type {(request: any) => void} Asks the host for data. The host sets it. */
  send = () => {};
  /** @type {(action: any) => void} Has the host do something once. The host sets it. */
  act = () => {};

  /** @param {HTMLElement} root */
  constructor(root) {
    this.root = root;
  }

  close() {
    this.#closing.abort();
    this.root.remove();
  }
}
