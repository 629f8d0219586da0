/** A victim's record, from one device's storage into another's outbox. */

import { type Handover, writeFrames } from "../domain/handover";
import { withFewReadings } from "../domain/tagReports";
import { db, transact } from "./db";
import { resendable } from "./journal";
import { enqueue } from "./outbox";
import { recall, remember } from "./remembered";
import { carried, toRelay } from "./rescue";
import type { Scene } from "./scene";

/** What was sent goes too: the other device may have been offline for longer than this one. */
export async function framesOf(scene: Scene, tag: string): Promise<string[]> {
  const family = scene.replica.family(tag).filter((event) => event.kind !== "photographed");
  const ids = withFewReadings(family, scene.tagReports).map((event) => event.id);
  const [unsent, journal] = await transact("r", () =>
    Promise.all([db.outbox.where("event.id").anyOf(ids).toArray(), resendable(scene.id)]),
  );
  const held = new Map([...unsent, ...journal].map((item) => [item.event.id, item]));
  const events = ids.flatMap((id) => held.get(id) ?? []).map(carried);
  return writeFrames({ incident: scene.id, tag, events });
}

/** Both devices then hold the same events by the same ids, so the server stores each once. */
export async function takeOver(scene: Scene, { tag, events }: Handover): Promise<void> {
  const fresh = events.filter((event) => !scene.replica.peek(event.id));
  await enqueue(fresh.map((event) => toRelay(scene.id, event)));
  remember(`taken-over:${scene.id}`, [...new Set([...takenOver(scene), tag])]);
}

/** Their alarms are this device's too, before it has recorded anything of them. */
export const takenOver = (scene: Scene): string[] => recall(`taken-over:${scene.id}`, []);
