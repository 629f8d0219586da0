/** Which alerts ring, which need a person, and in what order. */

import type { Api } from "../api/types";

export type Alert = Api["AlertInfo"];

/** The most pressing first: a call-back lasts seconds. */
const NEEDS = ["call_back", "place", "help", "silence", "cancellation"] as const;
export type Need = (typeof NEEDS)[number];

export function needOf(alert: Alert): Need | null {
  const { state, progress } = alert;
  if (state === "unconfirmed") return "call_back";
  // An officer who cancels has acknowledged by that.
  if (state === "cancelled") return alert.acknowledged_by ? null : "cancellation";
  if (state !== "open") return null;
  if (alert.lat === null) return "place";
  if (!progress || progress.waiting || progress.state === "cancelled") return "help";
  const isSilent = alert.offers.some((offer) => offer.state === "accepted" && offer.silent_since);
  return isSilent && !alert.acknowledged_by ? "silence" : null;
}

export const isLive = ({ state }: Alert): boolean => state === "open" || state === "unconfirmed";

export const rings = (alert: Alert): boolean =>
  !alert.acknowledged_by && (isLive(alert) || alert.state === "cancelled");

/** Acknowledging sends nobody to one that has no place, or whose mission was called off. */
export const isStranded = (alert: Alert): boolean =>
  alert.state === "open" && (alert.lat === null || alert.progress?.state === "cancelled");

const age = (a: Alert, b: Alert) => Date.parse(a.received_at) - Date.parse(b.received_at);
const realFirst = (a: Alert, b: Alert) => Number(a.exercise) - Number(b.exercise);

function rank(alert: Alert): number {
  const need = needOf(alert);
  return need ? NEEDS.indexOf(need) : NEEDS.length;
}

export const byUrgency = (a: Alert, b: Alert): number =>
  realFirst(a, b) || rank(a) - rank(b) || age(a, b);

export function sorted(alerts: readonly Alert[]) {
  const newest = alerts.toSorted((a, b) => age(b, a));
  const rest = newest.filter((alert) => !needOf(alert));
  return {
    needy: newest.filter(needOf).sort(byUrgency),
    running: rest.filter(isLive).sort(realFirst),
    ended: rest.filter(({ state }) => state === "cancelled" || state === "closed"),
    tests: rest.filter(({ state }) => state === "test"),
  };
}

/** The car chose the text. With `*` or `#` a link could be a command to the officer's phone. */
export const dialable = (number: string): string | null =>
  /^\+?[\d ()./-]+$/.test(number) && /\d/.test(number) ? number.replace(/[^+\d]/g, "") : null;
