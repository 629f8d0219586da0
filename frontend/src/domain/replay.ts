import { type Fact, inOrder } from "./events";
import { Replica } from "./replica";

/** An incident as it had been recorded by any moment. Moving refolds only what lies between. */
export class Replay {
  readonly replica = new Replica();
  readonly #events: Fact[];
  readonly #times: number[];
  #played = 0;

  constructor(events: readonly Fact[]) {
    this.#events = inOrder(events);
    this.#times = this.#events.map((event) => Date.parse(event.at));
  }

  get lastMs(): number {
    return this.#times.at(-1) ?? 0;
  }

  moveTo(ms: number): void {
    const due = this.#times.findLastIndex((time) => time <= ms) + 1;
    this.replica.put(this.#events.slice(this.#played, due));
    this.replica.drop(this.#events.slice(due, this.#played));
    this.#played = due;
  }

  /** The newest first. */
  latest(count: number): Fact[] {
    return this.#events.slice(Math.max(0, this.#played - count), this.#played).reverse();
  }
}
