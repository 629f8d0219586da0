/** The events that are about the scene as a whole, and what they add up to. */

import { computed, signal } from "@preact/signals";
import type { Api } from "../api/types";
import { inOrder, type Stamp } from "./events";

interface DataOf {
  configured: Api["ConfiguredData"];
  zoned: Api["ZonedData"];
  reported: Api["ReportedData"];
  acknowledged: Api["AcknowledgedData"];
}

export type SceneStatement = { [K in keyof DataOf]: { kind: K; data: DataOf[K] } }[keyof DataOf];
export type SceneFact = SceneStatement & Stamp;
export type SceneFactOf<K extends keyof DataOf> = Extract<SceneFact, { kind: K }>;

export type Settings = {
  [K in keyof DataOf["configured"]]-?: NonNullable<DataOf["configured"][K]>;
};
export type Zone = { name: string; lat: number | null; lon: number | null };

/** Plausible starting points that no clinician has reviewed. A commander can change each. */
export const DEFAULTS: Settings = {
  protocol: "start",
  retriage_red_min: 15,
  retriage_yellow_min: 30,
  retriage_green_min: 60,
  retriage_silver_min: 10,
  retriage_blue_min: 30,
  retriage_white_min: 5,
  red_waiting_min: 30,
  tourniquet_min: 60,
  device_silent_min: 5,
};

const KINDS: string[] = [
  "configured",
  "zoned",
  "reported",
  "acknowledged",
] satisfies (keyof DataOf)[];

/** Other events with no victim are the server's own record, of the incident and of its tags. */
export function isForLogbook(event: { kind: string }): boolean {
  return KINDS.includes(event.kind);
}

export class Logbook {
  #events = signal<ReadonlyMap<string, SceneFact>>(new Map());
  #ordered = computed(() => inOrder(this.#events.value.values()));

  readonly settings = computed((): Settings => {
    const chosen = Object.assign({}, ...this.of("configured").map((event) => event.data));
    const set = Object.entries(chosen).filter(([, value]) => value !== null);
    return { ...DEFAULTS, ...Object.fromEntries(set) };
  });

  /** By name. */
  readonly zones = computed((): Zone[] => {
    const latest = new Map(this.of("zoned").map(({ data }) => [data.name, data]));
    return [...latest.values()]
      .filter((zone) => !zone.removed)
      .map(({ name, lat = null, lon = null }) => ({ name, lat, lon }))
      .sort((a, b) => a.name.localeCompare(b.name));
  });

  /** By the alarm's key. */
  readonly acknowledgements = computed(
    () => new Map(this.of("acknowledged").map((event) => [event.data.alarm, event])),
  );

  /** The oldest first. */
  of<K extends keyof DataOf>(kind: K): SceneFactOf<K>[] {
    return this.#ordered.value.filter((event): event is SceneFactOf<K> => event.kind === kind);
  }

  all(): SceneFact[] {
    return this.#ordered.value;
  }

  /** Without subscribing to changes. */
  peek(id: string): SceneFact | undefined {
    return this.#events.peek().get(id);
  }

  put(events: readonly SceneFact[]): void {
    if (events.length === 0) return;
    const added = events.map((event) => [event.id, event] as const);
    this.#events.value = new Map([...this.#events.peek(), ...added]);
  }

  drop(events: readonly { id: string }[]): void {
    const kept = new Map(this.#events.peek());
    if (events.filter(({ id }) => kept.delete(id)).length > 0) this.#events.value = kept;
  }
}
