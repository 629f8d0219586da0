/**
 * Whether a reading is markedly worse than the one before. The bands are modelled on those of
 * NEWS2, which is made for adults on a ward. No clinician has reviewed their use here.
 */

import type { Victim } from "./fold";

export type Vital = keyof Victim["vitals"];

/** A value has the score of the first band whose upper end it does not exceed. */
// biome-ignore format: one row for each vital
const BANDS: Partial<Record<Vital, [upTo: number, score: number][]>> = {
  resp_rate: [[0, 5], [8, 3], [11, 1], [20, 0], [24, 2], [Infinity, 3]],
  heart_rate: [[0, 5], [40, 3], [50, 1], [90, 0], [110, 1], [130, 2], [Infinity, 3]],
  systolic: [[0, 5], [90, 3], [100, 2], [110, 1], [219, 0], [Infinity, 3]],
  spo2: [[91, 3], [93, 2], [95, 1], [Infinity, 0]],
  temperature: [[35, 3], [36, 1], [38, 0], [39, 1], [Infinity, 2]],
};

/** A fall by this much counts whatever the bands say: below the last one they say nothing. */
const FALLS: Partial<Record<Vital, number>> = { gcs: 2, spo2: 5, systolic: 30 };

const score = (vital: Vital, value: number) =>
  BANDS[vital]?.find(([upTo]) => value <= upTo)?.[1] ?? 0;

export function isWorse(vital: Vital, before: number, now: number): boolean {
  const rise = score(vital, now) - score(vital, before);
  if (rise >= 2 || (rise > 0 && score(vital, now) >= 3)) return true;
  return rise >= 0 && before - now >= (FALLS[vital] ?? Infinity);
}
