/** Scanning tag after tag into one category or one zone. */

import { ofKind, type Statement } from "../domain/events";
import { replacedUnseen, type Verdict } from "../domain/heads";
import { record, retract } from "../sync/record";
import { remembered } from "../sync/remembered";
import type { Scene } from "../sync/scene";

/** Nobody is marked dead by a passing scan. */
export type Target = { category: Exclude<Verdict, "black"> } | { zone: string };

export interface Batch {
  incident: string;
  target: Target;
  /** The victims that it changed, the oldest first. */
  changed: { tag: string; events: string[] }[];
}

export const batch = remembered<Batch | null>("batch", null);

/** False if the victim already stood so, and nothing was written. */
export async function addToBatch(scene: Scene, tag: string): Promise<boolean> {
  const target = batch.value?.target;
  const statement = target && statementFor(scene, tag, target);
  if (!statement) return false;
  const events = await record(scene, tag, [statement]);
  change((changed) => [...changed, { tag, events }]);
  return true;
}

/** Gives the tag that it took out. */
export async function undoLast(scene: Scene): Promise<string | undefined> {
  const last = batch.value?.changed.at(-1);
  if (!last) return undefined;
  // Retracting for a victim who is already withdrawn would register them anew.
  if (!scene.replica.victim(last.tag)?.withdrawn) await retract(scene, last.tag, last.events);
  change((changed) => changed.slice(0, -1));
  return last.tag;
}

function change(edit: (changed: Batch["changed"]) => Batch["changed"]): void {
  if (batch.value) batch.value = { ...batch.value, changed: edit(batch.value.changed) };
}

function statementFor(scene: Scene, tag: string, target: Target): Statement | null {
  const victim = scene.replica.victim(tag);
  if ("zone" in target) {
    return victim?.zone === target.zone ? null : { kind: "moved", data: target };
  }
  const heads = ofKind(scene.replica.history(tag), "triaged").filter(({ id }) =>
    victim?.heads.includes(id),
  );
  // A tag that comes past the camera twice must not add the same dissent twice.
  const ours = new Set(batch.value?.changed.flatMap(({ events }) => events));
  if (heads.some(({ id }) => ours.has(id))) return null;
  const categories = new Map(heads.map(({ id, data }) => [id, data.category]));
  const replaces = replacedUnseen(categories, target.category);
  return replaces && { kind: "triaged", data: { ...target, replaces } };
}
