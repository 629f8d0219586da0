/** Injuries and treatments. triage/care.py is the same. */

import type { Api } from "../api/types";
import { type FactOf, microseconds } from "./events";

export type Injury = Api["Injury"];
export type Treatment = Api["Treatment"];

export function treatmentsOf(events: readonly FactOf<"treated">[]): Treatment[] {
  return events
    .map(({ id, at, data }) => ({
      id,
      at: minutesBefore(at, data.minutes_ago ?? 0),
      measure: data.measure,
      region: data.region ?? null,
      detail: data.detail ?? null,
    }))
    .sort((a, b) => microseconds(a.at) - microseconds(b.at));
}

/** For each limb the treatment that began its time, the oldest first. */
export function tourniquetsOn(treatments: readonly Treatment[]): Treatment[] {
  const applied = new Map<Treatment["region"], Treatment>();
  for (const treatment of treatments) {
    const { measure, region } = treatment;
    if (measure === "tourniquet" && !applied.has(region)) applied.set(region, treatment);
    else if (measure === "tourniquet_released") applied.delete(region);
  }
  return [...applied.values()];
}

export function tourniquetSince(treatments: readonly Treatment[]): string | null {
  return tourniquetsOn(treatments)[0]?.at ?? null;
}

/** Keeps the fraction of the second as it was written. */
function minutesBefore(at: string, minutes: number): string {
  if (minutes === 0) return at;
  const seconds = new Date(Date.parse(at) - minutes * 60_000).toISOString().slice(0, 19);
  return `${seconds}${/\.\d+/.exec(at)?.[0] ?? ""}Z`;
}
