/** In what order a hospital sees its patients, and which of them are news. */

import { CATEGORIES } from "../domain/heads";
import { VITALS, type Vital } from "../domain/vitals";
import { isWorse } from "../domain/worsening";
import type { Patient } from "../station/patients";

const NEVER_S = Number.MAX_SAFE_INTEGER;
const rank = ({ victim }: Patient) => CATEGORIES.indexOf(victim.category);
const byUrgency = (a: Patient, b: Patient) => rank(a) - rank(b) || a.id.localeCompare(b.id);

/** The soonest first. Those with no vehicle yet come last. */
export function coming(patients: readonly Patient[]): Patient[] {
  return patients
    .filter(({ progress }) => progress !== "here")
    .sort((a, b) => (a.eta_s ?? NEVER_S) - (b.eta_s ?? NEVER_S) || byUrgency(a, b));
}

export function arrived(patients: readonly Patient[]): Patient[] {
  return patients.filter(({ progress }) => progress === "here").sort(byUrgency);
}

export type Vitals = Patient["victim"]["vitals"];

export function worsened(seen: Vitals, now: Vitals): Vital[] {
  return VITALS.filter((vital) => {
    const [before, after] = [seen[vital], now[vital]];
    return typeof before === "number" && typeof after === "number" && isWorse(vital, before, after);
  });
}

/**
 * What the next readings are held against: those that someone last saw, so that a slow decline
 * adds up, or where a reading is new or has recovered, that one.
 */
export function baseline(seen: Vitals | undefined, now: Vitals): Vitals {
  const kept = { ...now };
  for (const vital of VITALS) {
    const [before, after] = [seen?.[vital], now[vital]];
    if (typeof before !== "number") continue;
    if (typeof after !== "number" || !isWorse(vital, after, before)) kept[vital] = before;
  }
  return kept;
}
