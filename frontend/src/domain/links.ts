/** What joining and parting tags would come to, worked out before anyone decides. */

import { type Fact, type FactOf, ofKind, retractedIds, type Statement, tagsOf } from "./events";
import { fold, type Victim } from "./fold";

export type Link = [FactOf<"linked">, ...FactOf<"linked">[]];

/** By pair of tags: two tablets may each have joined the same two, and both events must go. */
export function linksOf(victim: Victim, family: Fact[]): Link[] {
  const retracted = retractedIds(family);
  const pairs = new Map<string, Link>();
  for (const event of ofKind(family, "linked")) {
    if (retracted.has(event.id) || !victim.tags.includes(event.victim)) continue;
    if (event.victim === event.data.tag) continue;
    const pair = tagsOf(event).sort().join();
    pairs.set(pair, [event, ...(pairs.get(pair) ?? [])]);
  }
  return [...pairs.values()];
}

/** Whom each tag would open, had `tag` these statements besides `events`. */
export function supposing(events: Fact[], tag: string, statements: Statement[]) {
  const at = "2200-01-01T00:00:00Z";
  const supposed = statements.map((said, index) => ({ ...said, id: `${index}`, at, victim: tag }));
  const victims = fold([...events, ...supposed]).filter((victim) => !victim.withdrawn);
  return (wanted: string) => victims.find((victim) => victim.tags.includes(wanted));
}

/** Whether all that was recorded under a victim's tags is taken back, once `link` is too. */
export function isLeftBlank(victim: Victim | undefined, family: Fact[], link: Link): boolean {
  if (!victim) return false;
  const gone = new Set([...retractedIds(family), ...link.map((event) => event.id)]);
  return family
    .filter((event) => victim.tags.includes(event.victim))
    .every((event) => event.kind === "retracted" || gone.has(event.id));
}

/** The dangers first. */
const SINGLE_VALUED = [
  "allergies",
  "contamination",
  "name",
  "surname",
  "sex",
  "age",
  "address",
  "marks",
  "mechanism",
  "stage",
  "zone",
  "vehicle_id",
  "hospital_id",
] as const;

type Value = Partial<Pick<Victim, (typeof SINGLE_VALUED)[number]>>;

/** The values of `sides` that give way to a later one once they are `merged`. */
export function overruled(sides: Victim[], merged: Victim): { lost: Value; kept: Value }[] {
  return SINGLE_VALUED.flatMap((field) =>
    sides
      .filter((side) => side[field] !== null && side[field] !== merged[field])
      .map((side) => ({ lost: { [field]: side[field] }, kept: { [field]: merged[field] } })),
  );
}
