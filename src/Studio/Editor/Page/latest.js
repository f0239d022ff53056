export const delay = milliseconds => new Promise(resolve => setTimeout(resolve, milliseconds));

/** Runs some work one at a time. However often it is asked for meanwhile, it runs just once more. */
export class LatestOnly {
  #work;
  #onError;
  #running = null;
  #isWanted = false;

  /** @param work Takes an AbortSignal. */
  constructor(work, onError) {
    this.#work = work;
    this.#onError = onError;
  }

  request() {
    this.#isWanted = true;
    if (!this.#running) {
      this.#run();
    }
  }

  /** Gives up what is under way, whose result would be of no use. */
  abort() {
    this.#running?.abort();
    this.#running = null;
    this.#isWanted = false;
  }

  async #run() {
    const running = new AbortController();
    this.#running = running;
    while (this.#isWanted && !running.signal.aborted) {
      this.#isWanted = false;
      await this.#work(running.signal).catch(error => running.signal.aborted || this.#onError(error));
    }

    if (this.#running === running) {
      this.#running = null;
    }
  }
}
