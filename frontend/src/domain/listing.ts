/** Counting, finding and ordering victims. */

import type { Victim } from "./fold";
import { CATEGORIES, type Category } from "./heads";
import { plain } from "./names";
import { withoutWearablePrefix } from "./tagIds";

export function countByCategory(victims: readonly Victim[]): Record<Category, number> {
  const counts = { red: 0, yellow: 0, silver: 0, blue: 0, green: 0, black: 0, white: 0 };
  for (const victim of victims) counts[victim.category]++;
  return counts;
}

export function isAtScene({ stage }: Victim): boolean {
  return stage === null || stage === "found" || stage === "treatment";
}

export function fullName(victim: Victim): string {
  return [victim.name, victim.surname].filter(Boolean).join(" ");
}

/** Those in whose tags, name or zone each word of `query` stands. */
export function search(victims: readonly Victim[], query: string): readonly Victim[] {
  const words = plain(withoutWearablePrefix(query)).split(/\s+/).filter(Boolean);
  if (words.length === 0) return victims;
  return victims.filter((victim) => {
    const text = plain([...victim.tags, fullName(victim), victim.zone].join(" "));
    return words.every((word) => text.includes(word));
  });
}

const SORT_KEYS = {
  category: (victim) => CATEGORIES.indexOf(victim.category),
  id: (victim) => victim.id,
  name: (victim) => plain(`${victim.surname ?? ""} ${victim.name ?? ""}`).trim() || null,
  age: (victim) => victim.age,
  stage: (victim) => victim.stage ?? "found",
  zone: (victim) => victim.zone,
  triaged: (victim) => (victim.triaged_at ? Date.parse(victim.triaged_at) : null),
  found: (victim) => Date.parse(victim.found_at),
} satisfies Record<string, (victim: Victim) => string | number | null>;

export type SortKey = keyof typeof SORT_KEYS;
export type Order = { by: SortKey; descending: boolean };

/**
 * The first `limit` in this order. What is unknown comes last in either direction, and ties go by
 * ID so that rows keep still.
 */
export function sorted(
  victims: readonly Victim[],
  { by, descending }: Order,
  limit = Infinity,
): Victim[] {
  type Keyed = { victim: Victim; key: string | number | null };
  const direction = descending ? -1 : 1;
  const compare = (a: Keyed, b: Keyed) => {
    if (a.key === b.key) return a.victim.id < b.victim.id ? -1 : 1;
    if (a.key === null || b.key === null) return a.key === null ? 1 : -1;
    return a.key < b.key ? -direction : direction;
  };
  // Most of a long list is turned away by one comparison with the last that made the cut.
  let best: Keyed[] = [];
  let cut: Keyed | undefined;
  for (const victim of victims) {
    const keyed = { victim, key: SORT_KEYS[by](victim) };
    if (cut && compare(keyed, cut) > 0) continue;
    if (best.push(keyed) >= 2 * limit) {
      best = best.sort(compare).slice(0, limit);
      cut = best.at(-1);
    }
  }
  return best
    .sort(compare)
    .slice(0, limit)
    .map(({ victim }) => victim);
}
