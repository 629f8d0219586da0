/** What taking entries back would do to a victim's category. */

import type { Fact, Statement } from "./events";
import type { Victim } from "./fold";
import { CATEGORIES, type Category } from "./heads";
import { supposing } from "./links";

/** Whoever has one of these may be given no care, whatever they had before. */
const GIVEN_UP: Category[] = ["silver", "blue", "black"];

export const retractionsOf = (eventIds: string[]): Statement[] =>
  eventIds.map((event) => ({ kind: "retracted", data: { event } }));

/**
 * The victims that `tag`'s would become by `statements`: two if they part it, and none if its
 * category stays as it is. It is `grave` if somebody could get less care for it.
 */
export function aftermath(family: Fact[], tag: string, statements: Statement[]) {
  const [before, after] = [supposing(family, tag, []), supposing(family, tag, statements)];
  const tags = [tag, ...(before(tag)?.tags ?? []), ...(after(tag)?.tags ?? [])];
  const victims = [...new Set(tags.flatMap((one) => after(one) ?? []))];
  const isChanged = ({ id, category, conflict }: Victim) =>
    category !== before(id)?.category || conflict !== before(id)?.conflict;
  const isLowered = ({ id, category }: Victim) => {
    const present = before(id)?.category ?? "white";
    if (category === "white" && victims.length === 1) return false;
    return category !== present && (GIVEN_UP.includes(category) || rank(category) > rank(present));
  };
  return { victims: victims.some(isChanged) ? victims : [], grave: victims.some(isLowered) };
}

const rank = (category: Category) => CATEGORIES.indexOf(category);
