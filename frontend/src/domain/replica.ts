import { computed, type ReadonlySignal, signal } from "@preact/signals";
import { type Fact, type FactOf, inOrder, ofKind, tagsOf } from "./events";
import { fold, type Victim } from "./fold";

/**
 * An incident's events in memory, and their victims. A family is folded when it is asked for and
 * has changed, so opening one victim never waits for the other 5,000.
 */
export class Replica {
  #events = new Map<string, Fact>();
  /** Events by every tag that they name. */
  #named = new Map<string, Map<string, Fact>>();
  #byTag = new Map<string, Victim>();
  #listed = new Map<string, Victim>();
  #stale = new Set<string>();
  #version = signal(0);

  /** Changes whenever the events do. */
  readonly version: ReadonlySignal<number> = this.#version;

  /** All who count. A victim that did not change stays the same object. */
  readonly victims = computed(() => {
    this.#version.value;
    this.#refold(new Set(this.#stale));
    return [...this.#listed.values()];
  });

  /** Without subscribing to changes. */
  peek(id: string): Fact | undefined {
    return this.#events.get(id);
  }

  victim(tag: string): Victim | undefined {
    this.#version.value;
    if (this.#stale.size > 0) {
      const family = new Set([tag]);
      this.#reach(family);
      if ([...family].some((relative) => this.#stale.has(relative))) this.#refold(family);
    }
    return this.#byTag.get(tag);
  }

  /** Every event of the tag's victim, retracted ones too, the oldest first. */
  history(tag: string): Fact[] {
    const tags = this.victim(tag)?.tags ?? [];
    return this.family(tag).filter((event) => tags.includes(event.victim));
  }

  /** The triages of the tag's victim that nothing has replaced, the oldest first. */
  opinions(tag: string): FactOf<"triaged">[] {
    const heads = this.victim(tag)?.heads ?? [];
    return ofKind(this.history(tag), "triaged").filter(({ id }) => heads.includes(id));
  }

  /** The events of all tags that were ever linked to this one, the oldest first. */
  family(tag: string): Fact[] {
    this.#version.value;
    return inOrder(this.#reach(new Set([tag])));
  }

  /** An event takes the place of one with the same id. */
  put(events: readonly Fact[]): void {
    for (const event of events) {
      this.#events.set(event.id, event);
      for (const tag of tagsOf(event)) {
        const named = this.#named.get(tag);
        if (named) named.set(event.id, event);
        else this.#named.set(tag, new Map().set(event.id, event));
        this.#stale.add(tag);
      }
    }
    this.#changed(events);
  }

  drop(events: readonly Fact[]): void {
    for (const event of events) {
      this.#events.delete(event.id);
      for (const tag of tagsOf(event)) {
        this.#named.get(tag)?.delete(event.id);
        this.#stale.add(tag);
      }
    }
    this.#changed(events);
  }

  /** Those who count, of the victims with an event that `fits`. No others are folded for it. */
  victimsWith(fits: (event: Fact) => boolean): Victim[] {
    this.#version.value;
    const tags = new Set<string>();
    for (const event of this.#events.values()) if (fits(event)) tags.add(event.victim);
    const found = new Set(Array.from(tags, (tag) => this.victim(tag)));
    return [...found].filter((victim): victim is Victim => victim?.withdrawn === false);
  }

  all(): Fact[] {
    this.#version.value;
    return [...this.#events.values()];
  }

  #changed(events: readonly Fact[]): void {
    if (events.length > 0) this.#version.value = this.#version.peek() + 1;
  }

  #refold(tags: Set<string>): void {
    const events = this.#reach(tags);
    for (const tag of tags) {
      this.#stale.delete(tag);
      this.#byTag.delete(tag);
      this.#listed.delete(tag);
    }
    for (const victim of fold(events)) {
      for (const tag of victim.tags) this.#byTag.set(tag, victim);
      if (!victim.withdrawn) this.#listed.set(victim.id, victim);
    }
  }

  /** Grows `tags` to their whole families, and gives the events of those. */
  #reach(tags: Set<string>): Fact[] {
    const events: Fact[] = [];
    for (const tag of tags) {
      for (const event of this.#named.get(tag)?.values() ?? []) {
        events.push(event);
        if (event.kind === "linked") tags.add(event.victim).add(event.data.tag);
      }
    }
    return events;
  }
}
