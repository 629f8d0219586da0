/** From a set of events to victims. triage/fold.py is the same fold, and explains it. */

import type { Api } from "../api/types";
import { tourniquetSince, treatmentsOf } from "./care";
import { type Fact, inOrder, ofKind, retractedIds, tagsOf } from "./events";
import { headsOf, shown } from "./heads";

export type Victim = Api["Victim"];

type Group = { tags: Set<string>; events: [Fact, ...Fact[]] };

const UNKNOWN = {
  name: null,
  surname: null,
  sex: null,
  age: null,
  identity_source: null,
  address: null,
  marks: null,
  allergies: null,
  contamination: null,
  mechanism: null,
  stage: null,
  zone: null,
  lat: null,
  lon: null,
  vehicle_id: null,
  hospital_id: null,
};

const NO_VITALS = {
  resp_rate: null,
  heart_rate: null,
  systolic: null,
  diastolic: null,
  spo2: null,
  gcs: null,
  temperature: null,
};

export function fold(events: Iterable<Fact>): Victim[] {
  const ordered = inOrder(events);
  return group(ordered, ordered).flatMap((family) => foldFamily(family.events));
}

function foldFamily(events: Fact[]): Victim[] {
  const retracted = retractedIds(events);
  const stands = (event: Fact) => event.kind !== "retracted" && !retracted.has(event.id);
  const replaces = new Map(ofKind(events, "triaged").map((e) => [e.id, e.data.replaces ?? []]));
  return group(events, events.filter(stands)).map((own) =>
    foldVictim(own, own.events.filter(stands), replaces),
  );
}

function foldVictim(
  { tags, events }: Group,
  standing: Fact[],
  replaces: Map<string, string[]>,
): Victim {
  const triaged = ofKind(standing, "triaged");
  const headIds = headsOf(
    triaged.map((event) => event.id),
    replaces,
  );
  const heads = triaged.filter((event) => headIds.has(event.id));
  const categories = heads.map((head) => head.data.category);
  const id = (ofKind(standing, "linked")[0] ?? events[0]).victim;
  const treatments = treatmentsOf(ofKind(standing, "treated"));
  return {
    ...latest(UNKNOWN, [...ofKind(standing, "described"), ...ofKind(standing, "moved")]),
    id,
    tags: [id, ...[...tags].filter((tag) => tag !== id).sort()],
    category: shown(categories),
    conflict: new Set(categories).size > 1,
    heads: heads.map((head) => head.id),
    triaged_at: heads.at(-1)?.at ?? null,
    found_at: events[0].at,
    withdrawn: standing.every(isPlan) && events.some((event) => event.kind === "registered"),
    identity_confirmed: isConfirmed(standing),
    vitals: latest(NO_VITALS, ofKind(standing, "measured")),
    injuries: ofKind(standing, "injured").map(({ id, data }) => ({ id, ...data })),
    treatments,
    tourniquet_since: tourniquetSince(treatments),
    images: ofKind(standing, "photographed").map((event) => event.id),
  };
}

/** Who is to take a victim where. It is no sign that there is one. */
function isPlan({ kind, data }: Fact): boolean {
  const planned = ["vehicle_id", "hospital_id"];
  return kind === "moved" && Object.keys(data).every((field) => planned.includes(field));
}

function isConfirmed(standing: Fact[]): boolean | null {
  const last = ofKind(standing, "described").findLast(
    ({ data }) => "identity_confirmed" in data || "name" in data || "surname" in data,
  );
  return last?.data.identity_confirmed ?? null;
}

function latest<Fields extends object>(blank: Fields, events: Fact[]): Fields {
  const fields = { ...blank };
  for (const event of events) Object.assign(fields, event.data);
  return fields;
}

/** `events` by the sets of tags that the `linked` events among `links` join. */
function group(events: Fact[], links: Fact[]): Group[] {
  const joined = new Map<string, Set<string>>();
  const setOf = (tag: string) => {
    const tags = joined.get(tag) ?? new Set([tag]);
    joined.set(tag, tags);
    return tags;
  };
  for (const link of ofKind(links, "linked")) {
    const together = new Set(tagsOf(link).flatMap((tag) => [...setOf(tag)]));
    for (const tag of together) joined.set(tag, together);
  }
  const groups = new Map<Set<string>, Group>();
  for (const event of events) {
    const tags = setOf(event.victim);
    const found = groups.get(tags);
    if (found) found.events.push(event);
    else groups.set(tags, { tags, events: [event] });
  }
  return [...groups.values()];
}
