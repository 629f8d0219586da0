/** The one way in which a screen writes: events into the outbox. */

import type { Statement } from "../domain/events";
import { t } from "../i18n";
import type { Outgoing } from "./db";
import { enqueue } from "./outbox";
import type { Scene } from "./scene";
import { circumstances, serverNow } from "./serverClock";
import { session } from "./session";

/** The server leaves a clock uncorrected that is up to 30 s slow. */
const MOST_NUDGE_MS = 35_000;

/** Resolves with the events' ids once they are on this device's disk, and not before. */
export async function record(
  scene: Scene,
  tag: string,
  statements: Statement[],
  jpeg?: ArrayBuffer,
): Promise<string[]> {
  if (!session.value) throw new Error(t("Sign in first."));
  const origin = { author: session.value.name, device: session.value.device };
  const known = scene.replica.victim(tag);
  const registration: Statement[] = known && !known.withdrawn ? [] : [REGISTERED];
  const start = Date.now() + nudgeMs(scene, tag);
  const items = [...registration, ...statements].map(
    ({ kind, data }, index): Outgoing => ({
      incident: scene.id,
      event: {
        id: crypto.randomUUID(),
        kind,
        victim: tag,
        at: new Date(start + index).toISOString(),
        data,
      },
      origin,
      clock: circumstances(),
      state: "waiting",
    }),
  );
  const id = items.find((item) => item.event.kind === "photographed")?.event.id;
  await enqueue(items, id && jpeg ? [{ id, incident: scene.id, jpeg }] : []);
  return items.map((item) => item.event.id);
}

export function retract(scene: Scene, tag: string, eventIds: string[]): Promise<string[]> {
  return record(
    scene,
    tag,
    eventIds.map((event) => ({ kind: "retracted", data: { event } })),
  );
}

const REGISTERED: Statement = { kind: "registered", data: {} };

/** A correction has to come after the value that its author is looking at, slow clock or not. */
function nudgeMs(scene: Scene, tag: string): number {
  const latest = scene.replica.history(tag).at(-1);
  const behind = latest ? Date.parse(latest.at) + 1 - serverNow() : 0;
  return behind > 0 && behind <= MOST_NUDGE_MS ? Math.ceil(behind) : 0;
}
