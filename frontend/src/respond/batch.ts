/** Scanning tag after tag into one category or one zone. */

import type { Statement } from "../domain/events";
import { replacedUnseen, type Verdict } from "../domain/heads";
import { record } from "../sync/record";
import { remembered } from "../sync/remembered";
import type { Scene } from "../sync/scene";
import type { Entry } from "../victim/Undo";

/** Nobody is marked dead by a passing scan. */
export type Target = { category: Exclude<Verdict, "black"> } | { zone: string };

export interface Batch {
  incident: string;
  target: Target;
  /** What it wrote, the oldest first, also if that was taken back since. */
  changed: Entry[];
}

export const batch = remembered<Batch | null>("batch", null);

/** False if the victim already stood so, and nothing was written. */
export async function addToBatch(scene: Scene, tag: string): Promise<boolean> {
  const target = batch.value?.target;
  const statement = target && statementFor(scene, tag, target);
  if (!statement) return false;
  const events = await record(scene, tag, [statement]);
  if (batch.value)
    batch.value = { ...batch.value, changed: [...batch.value.changed, { tag, events }] };
  return true;
}

function statementFor(scene: Scene, tag: string, target: Target): Statement | null {
  const victim = scene.replica.victim(tag);
  if ("zone" in target) {
    return victim?.zone === target.zone ? null : { kind: "moved", data: target };
  }
  const heads = scene.replica.opinions(tag);
  // A tag that comes past the camera twice must not add the same dissent twice.
  const ours = new Set(batch.value?.changed.flatMap(({ events }) => events));
  if (heads.some(({ id }) => ours.has(id))) return null;
  const categories = new Map(heads.map(({ id, data }) => [id, data.category]));
  const replaces = replacedUnseen(categories, target.category);
  return replaces && { kind: "triaged", data: { ...target, replaces } };
}
