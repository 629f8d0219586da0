import { type Fact, retractedIds } from "./events";
import type { Victim } from "./fold";
import type { Replica } from "./replica";

/**
 * Something worked out from a victim's standing events, the oldest first. It is worked out once
 * for each state of a victim, so an update costs the same with 5,000 victims as with five.
 */
export function perVictim<T>(workOut: (victim: Victim, standing: Fact[]) => T) {
  const known = new WeakMap<Victim, T>();
  return (replica: Replica, victim: Victim): T => {
    if (!known.has(victim)) {
      const family = replica.family(victim.id);
      const retracted = retractedIds(family);
      const standing = family.filter((e) => victim.tags.includes(e.victim) && !retracted.has(e.id));
      known.set(victim, workOut(victim, standing));
    }
    return known.get(victim) as T;
  };
}
