/** A wearable is paired by becoming a victim's tag. The server does the rest when it hears of it. */

import { signal } from "@preact/signals";
import { isWearableCode, normalise } from "../domain/tagIds";
import { record } from "../sync/record";
import { remembered } from "../sync/remembered";
import type { Scene } from "../sync/scene";
import { failure, messageOf } from "../ui/action";
import { mayRecord, type Subject } from "../victim/subject";
import type { Entry } from "../victim/Undo";

const MOST_REMEMBERED = 500;

/** With no network, only its code says that a tag is a wearable. */
const scanned = remembered<{ incident: string; tag: string }[]>("wearables", []);

const wasScanned = (scene: Scene, tag: string) =>
  scanned.value.some((one) => one.incident === scene.id && one.tag === tag);

export const justPaired = signal<Entry | null>(null);

/** The ID in a scanned code, or null if it holds none. */
export function readScan(scene: Scene, code: string): string | null {
  const tag = normalise(code);
  if (tag && isWearableCode(code) && !wasScanned(scene, tag)) {
    scanned.value = [...scanned.value, { incident: scene.id, tag }].slice(-MOST_REMEMBERED);
  }
  return tag;
}

/** Of a victim's tags. There are several where a lost one was replaced. */
export function wearablesOf({ scene, tag }: Subject): string[] {
  const victim = scene.replica.victim(tag);
  if (!victim || victim.withdrawn) return [];
  return victim.tags.filter((one) => scene.tagReports.knows(one) || wasScanned(scene, one));
}

/**
 * A printed tag waits for its first entry. A wearable is registered as it is scanned, since its
 * button may be all that is used from then on.
 */
export async function registerIfWearable(scene: Scene, code: string): Promise<void> {
  const tag = normalise(code);
  if (!tag || !isWearableCode(code) || !mayRecord(scene)) return;
  if (scene.replica.victim(tag)?.withdrawn === false) return;
  try {
    justPaired.value = {
      tag,
      events: await record(scene, tag, [{ kind: "registered", data: {} }]),
    };
  } catch (error) {
    failure.value = messageOf(error);
  }
}
