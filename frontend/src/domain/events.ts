import type { Api } from "../api/types";

export interface DataOf {
  registered: Api["RegisteredData"];
  triaged: Api["TriagedData"];
  described: Api["DescribedData"];
  measured: Api["MeasuredData"];
  moved: Api["MovedData"];
  injured: Api["InjuredData"];
  treated: Api["TreatedData"];
  noted: Api["NotedData"];
  linked: Api["LinkedData"];
  retracted: Api["RetractedData"];
  photographed: Api["PhotographedData"];
}

export type Kind = keyof DataOf;

/** What an event says, before it has an id and a time. */
export type Statement = { [K in Kind]: { kind: K; data: DataOf[K] } }[Kind];

/** What every event has, from the journal or the outbox. `at` is by the server's clock. */
export interface Stamp {
  id: string;
  at: string;
  author?: string;
  relayed_by?: string | null;
  late?: boolean;
  /** Missing until the event has come back in the journal. */
  seq?: number;
}

/** An event about a victim. */
export type Fact = Statement & Stamp & { victim: string };

export type FactOf<K extends Kind> = Extract<Fact, { kind: K }>;

export function ofKind<K extends Kind>(events: readonly Fact[], kind: K): FactOf<K>[] {
  return events.filter((event): event is FactOf<K> => event.kind === kind);
}

export function tagsOf(event: Fact): string[] {
  return event.kind === "linked" ? [event.victim, event.data.tag] : [event.victim];
}

/** The server tells times apart that `Date` would round to one. */
export function microseconds(at: string): number {
  const beyondMs = /\.\d{3}(\d{1,3})/.exec(at)?.[1] ?? "";
  return Date.parse(at) * 1000 + Number(beyondMs.padEnd(3, "0"));
}

/** Each event once, by time and then by id. */
export function inOrder<E extends Stamp>(events: Iterable<E>): E[] {
  const timed = new Map<string, [number, E]>();
  for (const event of events) timed.set(event.id, [microseconds(event.at), event]);
  return [...timed.values()]
    .sort(([a, first], [b, second]) => a - b || (first.id < second.id ? -1 : 1))
    .map(([, event]) => event);
}

export function retractedIds(events: readonly Fact[]): Set<string> {
  return new Set(ofKind(events, "retracted").map((event) => event.data.event));
}
