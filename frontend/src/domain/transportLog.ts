/** What the server has written into the journal about missions and hospitals. */

import { computed, signal } from "@preact/signals";
import type { Api } from "../api/types";
import type { Stamp } from "./events";
import type { Victim } from "./fold";

type Entry<Kind, Data> = Stamp & { kind: Kind; seq: number; data: Data };
type MissionEntry = Entry<"mission_changed", Api["MissionChangedData"]>;
export type Reception = Entry<"received", Api["ReceivedData"]>;
export type TransportEntry = MissionEntry | Reception;

export function isForTransportLog(event: { kind: string }): event is TransportEntry {
  return event.kind === "mission_changed" || event.kind === "received";
}

/** Something that command must know of, and the entry with which it began. */
export type Mishap =
  | { kind: "no_vehicle" | "breakdown" | "overload"; entry: MissionEntry }
  | { kind: "unexpected"; entry: Reception };

const isOurs = (entry: TransportEntry) => !entry.relayed_by;

export class TransportLog {
  #entries = signal<ReadonlyMap<number, TransportEntry>>(new Map());
  #ordered = computed(() => [...this.#entries.value.values()].sort((a, b) => a.seq - b.seq));
  #missions = computed(() => this.#ordered.value.filter((e) => e.kind === "mission_changed"));
  #receptions = computed(() => this.#ordered.value.filter((e) => e.kind === "received"));

  #names = computed(() => {
    const names = new Map<string | null, string | null>();
    for (const { data } of this.#ordered.value) {
      names.set(data.hospital_id, data.hospital);
      if ("vehicle" in data) names.set(data.vehicle_id, data.vehicle);
    }
    return names;
  });

  /** Not those that an uplink brought: they alarm the side that can do something about them. */
  readonly mishaps = computed((): Mishap[] => [
    ...holdUps(this.#missions.value.filter(isOurs)),
    ...overloads(this.#missions.value.filter(isOurs)),
    ...surprises(this.#receptions.value.filter(isOurs)),
  ]);

  /** The tags on open missions of another server. As in transport/elsewhere.py. */
  readonly plannedElsewhere = computed((): ReadonlySet<string> => {
    const latest = new Map(this.#missions.value.map((entry) => [entry.data.mission, entry]));
    return new Set(
      [...latest.values()]
        .filter((entry) => !isOurs(entry) && !["done", "cancelled"].includes(entry.data.state))
        .flatMap(({ data }) => data.victims),
    );
  });

  /** Of a vehicle or a hospital. */
  nameOf(id: string): string | undefined {
    return this.#names.value.get(id) ?? undefined;
  }

  /** A hospital that expects someone as yellow does not expect them as red. */
  isExpected(victim: Pick<Victim, "tags" | "hospital_id" | "category">): boolean {
    return this.#receptions.value.some(
      ({ data }) =>
        data.how === "acknowledged" &&
        data.hospital_id === victim.hospital_id &&
        data.category === victim.category &&
        victim.tags.includes(data.tag),
    );
  }

  put(entries: readonly TransportEntry[]): void {
    if (entries.length === 0) return;
    const added = entries.map((entry) => [entry.seq, entry] as const);
    this.#entries.value = new Map([...this.#entries.peek(), ...added]);
  }

  clear(): void {
    this.#entries.value = new Map();
  }
}

/** A breakdown outlasts the sending of a replacement, which may follow within the same second. */
function holdUps(entries: MissionEntry[]): Mishap[] {
  const waiting = new Map<string, Mishap>();
  const broken = new Map<string, Mishap>();
  for (const entry of entries) {
    const { mission, change, state } = entry.data;
    if (change === "waiting") waiting.set(mission, { kind: "no_vehicle", entry });
    if (change === "broke_down") broken.set(mission, { kind: "breakdown", entry });
    if (state !== "queued") waiting.delete(mission);
    if (state !== "queued" && state !== "to_scene") broken.delete(mission);
  }
  return [...waiting.values(), ...broken.values()];
}

/** One for each hospital. It begins anew when that is sent still more, or lacks another kind. */
function overloads(entries: MissionEntry[]): Mishap[] {
  const latest = new Map<string, MissionEntry["data"]>();
  const began = new Map<string | null, MissionEntry>();
  const lackingAt = (hospital: string | null) =>
    [...latest.values()].flatMap((data) => (data.hospital_id === hospital ? data.overload : []));
  for (const entry of entries) {
    const { mission, hospital_id, victims, overload } = entry.data;
    if (overload.length > 0) {
      const [before, lacking] = [latest.get(mission), lackingAt(hospital_id)];
      const sendsMore =
        before?.hospital_id !== hospital_id || victims.some((tag) => !before.victims.includes(tag));
      if (sendsMore || overload.some((bed) => !lacking.includes(bed))) {
        began.set(hospital_id, entry);
      }
    }
    latest.set(mission, entry.data);
  }
  return [...began].flatMap(([hospital, entry]) => {
    const overload = [...new Set(lackingAt(hospital))];
    if (overload.length === 0) return [];
    return { kind: "overload", entry: { ...entry, data: { ...entry.data, overload } } };
  });
}

function surprises(receptions: Reception[]): Mishap[] {
  const admissions = receptions.filter(({ data }) => data.how !== "acknowledged");
  return [...new Map(admissions.map((entry) => [entry.data.tag, entry])).values()]
    .filter(({ data }) => data.how === "unexpected" || data.how === "walk_in")
    .map((entry) => ({ kind: "unexpected", entry }));
}
