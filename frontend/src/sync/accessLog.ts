/** Tells the access log what was read from this device's own copy, which no server can see. */

import { useEffect } from "preact/hooks";
import { api, call, inIncident } from "../api/client";
import { db, type Read, transact } from "./db";
import { keepRunning, type Loop } from "./loop";
import type { Scene } from "./scene";
import { serverNow } from "./serverClock";
import { isAmong, session } from "./session";

/** As on the server: the same person doing the same again within this time gets no new line. */
const FOLD_MS = 10 * 60_000;
const BATCH_SIZE = 500;

const notedAt = new Map<string, number>();
let sending: Loop | undefined;

/**
 * Call it whenever identities are shown or exported, as often as is handy: repeats are folded.
 * Without `tags` it is about the whole incident. It works offline, and never fails its caller.
 */
export function noteAccess(
  scene: Pick<Scene, "id">,
  action: Read["action"],
  tags: readonly (string | null)[] = [null],
): void {
  const person = session.peek()?.name;
  if (!person) return;
  const keyOf = (tag: string | null) => [scene.id, person, action, tag].join();
  const fresh = tags.filter((tag) => Date.now() - (notedAt.get(keyOf(tag)) ?? 0) > FOLD_MS);
  if (fresh.length === 0) return;
  const shared = { incident: scene.id, at: new Date(serverNow()).toISOString(), action, person };
  const reads = fresh.map((tag) => ({ ...shared, id: crypto.randomUUID(), tag }));
  for (const tag of fresh) notedAt.set(keyOf(tag), Date.now());
  transact("rw", () => db.reads.bulkPut(reads)).then(
    () => sending?.wake(),
    () => {
      for (const tag of fresh) notedAt.delete(keyOf(tag));
    },
  );
}

/** For a screen that shows one victim's record. A fresh tag has no record to read. */
export function useOpened({ scene, tag }: { scene: Scene; tag: string }): void {
  const known = scene.replica.victim(tag) !== undefined;
  useEffect(() => {
    if (known) noteAccess(scene, "opened", [tag]);
  }, [scene, tag, known]);
}

export function startReporting(): void {
  sending = keepRunning(reportReads, 60_000);
  session.subscribe(sending.wake);
}

export async function reportReads(): Promise<void> {
  if (!isAmong("READERS")) return;
  const queued = await transact("r", () => db.reads.toArray());
  const incidents = [...new Set(queued.map((read) => read.incident))];
  await Promise.all(
    incidents.map(async (id) => {
      const own = queued.filter((read) => read.incident === id);
      while (own.length > 0) await post(id, own.splice(0, BATCH_SIZE));
    }),
  );
}

async function post(incident: string, batch: Read[]): Promise<void> {
  const reads = batch.map(({ incident: _, ...read }) => read);
  const { taken } = await call(
    api.POST("/api/v1/incidents/{incident_id}/access-log", {
      ...inIncident(incident),
      body: { reads },
    }),
  );
  if (taken === reads.length)
    await transact("rw", () => db.reads.bulkDelete(reads.map((r) => r.id)));
}
