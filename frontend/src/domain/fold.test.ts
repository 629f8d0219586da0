import { describe, expect, test } from "vitest";
import vectors from "../../../tests/vectors/fold.json";
import type { Fact } from "./events";
import { fold, type Victim } from "./fold";
import { Replica } from "./replica";

const byId = (victims: Victim[]) => victims.toSorted((a, b) => (a.id < b.id ? -1 : 1));

/** Every rotation, forwards and backwards. */
function orders(events: Fact[]): Fact[][] {
  const rotations = events.map((_, cut) => [...events.slice(cut), ...events.slice(0, cut)]);
  return [...rotations, ...rotations.map((rotation) => rotation.toReversed())];
}

describe.each(vectors.cases)("$name", (vector) => {
  const events = vector.events as Fact[];
  const listed = (some: Fact[]) => byId(fold(some)).filter((victim) => !victim.withdrawn);

  test("folds as on the server, in any order and with repeats", () => {
    for (const order of orders(events)) {
      expect(byId(fold([...order, ...order.slice(0, 3)]))).toMatchObject(vector.victims);
    }
  });

  test("a replica equals the fold as events come and go", () => {
    for (const order of orders(events)) {
      const replica = new Replica();
      for (const event of order) {
        replica.put([event]);
        replica.victim(order[0].victim); // Folds one family early, and leaves the others stale.
      }
      expect(byId(replica.victims.value)).toEqual(listed(events));
      replica.drop(order.slice(0, 2));
      for (const victim of fold(order.slice(2))) expect(replica.victim(victim.id)).toEqual(victim);
      expect(byId(replica.victims.value)).toEqual(listed(order.slice(2)));
    }
  });
});
