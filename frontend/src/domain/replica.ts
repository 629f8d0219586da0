import { computed, signal } from "@preact/signals";
import { type Fact, type FactOf, inOrder, ofKind, tagsOf } from "./events";
import { fold, type Victim } from "./fold";

/** An incident's events in memory, and their victims. A change refolds only its own family. */
export class Replica {
  #events = new Map<string, Fact>();
  /** Events by every tag that they name. */
  #named = new Map<string, Map<string, Fact>>();
  #byTag = new Map<string, Victim>();
  #version = signal(0);

  /** All who count. A victim that did not change stays the same object. */
  readonly victims = computed(() => {
    this.#version.value;
    const listed: Victim[] = [];
    for (const [tag, victim] of this.#byTag) {
      if (victim.id === tag && !victim.withdrawn) listed.push(victim);
    }
    return listed;
  });

  /** Without subscribing to changes. */
  peek(id: string): Fact | undefined {
    return this.#events.get(id);
  }

  victim(tag: string): Victim | undefined {
    this.#version.value;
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
        this.#named.set(tag, (this.#named.get(tag) ?? new Map()).set(event.id, event));
      }
    }
    this.#refold(events);
  }

  drop(events: readonly Fact[]): void {
    for (const event of events) {
      this.#events.delete(event.id);
      for (const tag of tagsOf(event)) this.#named.get(tag)?.delete(event.id);
    }
    this.#refold(events);
  }

  all(): Fact[] {
    this.#version.value;
    return [...this.#events.values()];
  }

  #refold(changed: readonly Fact[]): void {
    if (changed.length === 0) return;
    const tags = new Set(changed.flatMap(tagsOf));
    const events = this.#reach(tags);
    for (const tag of tags) this.#byTag.delete(tag);
    for (const victim of fold(events)) {
      for (const tag of victim.tags) this.#byTag.set(tag, victim);
    }
    this.#version.value = this.#version.peek() + 1;
  }

  /** Grows `tags` to their whole families, and gives the events of those. */
  #reach(tags: Set<string>): Fact[] {
    const events: Fact[] = [];
    for (const tag of tags) {
      for (const event of this.#named.get(tag)?.values() ?? []) {
        events.push(event);
        for (const other of tagsOf(event)) tags.add(other);
      }
    }
    return events;
  }
}
