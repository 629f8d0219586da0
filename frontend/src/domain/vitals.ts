/** Readings over time, and which typed ones to doubt. */

import { type Fact, ofKind, retractedIds } from "./events";
import type { Victim } from "./fold";

export type Vital = keyof Victim["vitals"];
export type Readings = Partial<Record<Vital, number>>;
export type Reading = { at: string; value: number };

type Range = readonly [low: number, high: number];

/**
 * `possible` is what triage/victim.py takes. `likely` is meant to catch a slipped digit and not
 * a sick victim; no clinician has reviewed it.
 */
export const RANGES: Record<Vital, { possible: Range; likely: Range }> = {
  resp_rate: { possible: [0, 200], likely: [5, 60] },
  heart_rate: { possible: [0, 400], likely: [30, 220] },
  systolic: { possible: [0, 400], likely: [40, 260] },
  diastolic: { possible: [0, 300], likely: [20, 160] },
  spo2: { possible: [0, 100], likely: [50, 100] },
  gcs: { possible: [3, 15], likely: [3, 15] },
  temperature: { possible: [0, 50], likely: [25, 43] },
};

export const VITALS = Object.keys(RANGES) as Vital[];

/** No breathing and no pulse are findings, and the last to be held up by a question. */
const MAY_BE_ABSENT: Vital[] = ["resp_rate", "heart_rate", "systolic", "diastolic"];

const within = (value: number, [low, high]: Range) => low <= value && value <= high;

/** Null for what is no number, or one that no body can show. */
export function readValue(vital: Vital, text: string): number | null {
  const form = vital === "temperature" ? /^\d+([.,]\d*)?$/ : /^\d+$/;
  const value = Number(text.replace(",", "."));
  return form.test(text) && within(value, RANGES[vital].possible) ? value : null;
}

export function doubted(readings: Readings): Vital[] {
  return VITALS.filter((vital) => {
    const value = readings[vital];
    if (value === undefined || (value === 0 && MAY_BE_ABSENT.includes(vital))) return false;
    if (vital === "diastolic" && value >= (readings.systolic ?? Infinity)) return true;
    return !within(value, RANGES[vital].likely);
  });
}

/** The readings that stand, the oldest first. `family` may hold the retraction of one. */
export function seriesOf(vital: Vital, history: Fact[], family: Fact[]): Reading[] {
  const retracted = retractedIds(family);
  return ofKind(history, "measured").flatMap(({ id, at, data }) => {
    const value = data[vital];
    return typeof value === "number" && !retracted.has(id) ? [{ at, value }] : [];
  });
}
