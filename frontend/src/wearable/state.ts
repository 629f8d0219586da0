/** What can truthfully be said of a tag, from what this device knows. */

import type { Api } from "../api/types";
import type { Fact } from "../domain/events";
import type { Category } from "../domain/heads";

export type Wearable = Api["WearableInfo"];

/** Only "shown" earns a tick. */
export type Led =
  | "taken"
  | "unsent"
  | "offline"
  | "asking"
  | "unpaired"
  | "unheard"
  | "silent"
  | "waiting"
  | "shown";

export interface Evidence {
  /** The victim's, on this device. */
  category: Category;
  family: readonly Fact[];
  /** The tag still belongs to another use. */
  taken: boolean;
  link: "connecting" | "live" | "stale";
  wearable: Wearable | undefined;
}

const BEARS_ON_THE_LED: Fact["kind"][] = ["registered", "triaged", "retracted", "linked"];

const hasUnsent = (family: readonly Fact[]): boolean =>
  family.some(({ kind, seq }) => seq === undefined && BEARS_ON_THE_LED.includes(kind));

export function ledOf({ category, family, taken, link, wearable }: Evidence): Led {
  if (taken) return "taken";
  if (hasUnsent(family)) return "unsent";
  if (link !== "live") return link === "stale" ? "offline" : "asking";
  if (!wearable) return "unpaired";
  if (!wearable.led) return "unheard";
  if (wearable.silent) return "silent";
  return wearable.led === category ? "shown" : "waiting";
}

const FRESH_MS = 60_000;

/** Whether its vitals could be taken for the victim's present ones when they are not. */
export function areOld({ silent, vitals_at }: Wearable, isLive: boolean, nowMs: number): boolean {
  return silent || !isLive || !vitals_at || nowMs - Date.parse(vitals_at) > FRESH_MS;
}

/** Of a victim's wearables, the one most likely still on them comes first. */
export function likeliestFirst(ids: string[], wearables: readonly Wearable[]): string[] {
  const doubt = (id: string) => {
    const found = wearables.find((wearable) => wearable.id === id);
    return found ? 2 * Number(found.removed) + 2 * Number(found.silent) : 1;
  };
  return ids.toSorted((a, b) => doubt(a) - doubt(b));
}
