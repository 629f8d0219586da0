/** The one way in which a screen writes: events into the outbox. */

import { retractedIds, type Stamp, type Statement } from "../domain/events";
import type { SceneStatement } from "../domain/logbook";
import { retractionsOf } from "../domain/undoing";
import { t } from "../i18n";
import type { Outgoing } from "./db";
import { enqueue, enqueueNew } from "./outbox";
import type { Scene } from "./scene";
import { circumstances, serverNow } from "./serverClock";
import { session } from "./session";

/** The server leaves a clock uncorrected that is up to 30 s slow. */
const MOST_NUDGE_MS = 35_000;

type Extras =
  { jpeg: ArrayBuffer; onSaved?: never } | { jpeg?: never; onSaved?: (events: string[]) => void };

/** Resolves with the events' ids once they are on this device's disk, and not before. */
export async function record(
  scene: Scene,
  tag: string,
  statements: Statement[],
  { jpeg, onSaved }: Extras = {},
): Promise<string[]> {
  const known = scene.replica.victim(tag);
  // Taking something back must not bring a withdrawn victim to life.
  const adds = statements.some(({ kind }) => kind !== "retracted");
  const registers = statements.some(({ kind }) => kind === "registered");
  const registration = adds && !registers && (!known || known.withdrawn) ? [REGISTERED] : [];
  const items = stamped(
    scene.id,
    tag,
    [...registration, ...statements],
    scene.replica.history(tag),
  );
  const id = items.find((item) => item.event.kind === "photographed")?.event.id;
  const events = items.map((item) => item.event.id);
  if (id && jpeg) await enqueue(items, [{ id, incident: scene.id, jpeg }]);
  else await enqueueNew(items, () => onSaved?.(events));
  return events;
}

/** The same for what is about the scene as a whole. */
export function recordForScene(scene: Scene, ...statements: SceneStatement[]): Promise<void> {
  return enqueueNew(stamped(scene.id, null, statements, scene.logbook.all()));
}

/** The same for a note, which needs nothing of the record, so its incident need not be open. */
export function recordNote(incident: string, tag: string, text: string): Promise<void> {
  return enqueueNew(stamped(incident, tag, [{ kind: "noted", data: { text } }], []));
}

export function retract(scene: Scene, tag: string, eventIds: string[]): Promise<string[]> {
  const gone = retractedIds(scene.replica.family(tag));
  return record(scene, tag, retractionsOf(eventIds.filter((id) => !gone.has(id))));
}

/** For a tag with nothing on it: only a retracted registration keeps it from counting as a victim. */
export async function withdraw(scene: Scene, tag: string): Promise<void> {
  await retract(scene, tag, await record(scene, tag, [REGISTERED]));
}

const REGISTERED: Statement = { kind: "registered", data: {} };

function stamped(
  incident: string,
  victim: string | null,
  statements: (Statement | SceneStatement)[],
  inSight: Stamp[],
): Outgoing[] {
  if (!session.value) throw new Error(t("Sign in first."));
  const origin = { author: session.value.name, device: session.value.device };
  const latestMs = Date.parse(inSight.at(-1)?.at ?? "") || 0;
  const start = Date.now() + nudgeMs(latestMs);
  const clock = circumstances();
  const notBeforeMs = Math.max(latestMs + 1, clock.last?.serverMs ?? 0);
  return statements.map(({ kind, data }, index) => ({
    incident,
    event: {
      id: crypto.randomUUID(),
      kind,
      victim,
      at: new Date(start + index).toISOString(),
      data,
    },
    origin,
    clock: { ...clock, notBeforeMs: notBeforeMs + index },
    state: "waiting",
  }));
}

/** A correction has to come after the value that its author is looking at, slow clock or not. */
function nudgeMs(latestMs: number): number {
  const behind = latestMs + 1 - serverNow();
  return behind > 0 && behind <= MOST_NUDGE_MS ? Math.ceil(behind) : 0;
}
