/** This device's copy of each incident's journal. */

import { signal } from "@preact/signals";
import type { Api, Incident } from "../api/types";
import { microseconds } from "../domain/events";
import { isForLogbook } from "../domain/logbook";
import { latestOfEach, stillLost, worthKeeping } from "../domain/losses";
import { withRetimings } from "../domain/retiming";
import { db, type KeptIncident, type Outgoing, transact } from "./db";
import { addNew, outbox, outboxChanged } from "./outbox";
import { appendEntries, deleteEntries, storedEntries } from "./pages";
import { isAmong } from "./session";

/** Open incidents that this device holds and the server does not know, as after a restore. */
export const missing = signal<readonly Incident[]>([]);

export function noteMissing(info: Incident): void {
  if (info.closed_at || missing.peek().some(({ id }) => id === info.id)) return;
  missing.value = [...missing.peek(), info];
}

export function keepIncident(info: Incident): Promise<KeptIncident> {
  if (missing.peek().length > 0) missing.value = missing.peek().filter(({ id }) => id !== info.id);
  return transact("rw", async () => {
    const before = await db.incidents.get(info.id);
    const kept = { epoch: info.epoch, cursor: 0, ...before, id: info.id, info };
    await db.incidents.put(kept);
    return kept;
  });
}

/** Whether the server's journal is another than the one that was followed up to `cursor`. */
export function isReplaced(followed: { epoch: string; cursor: number }, info: Incident): boolean {
  return info.epoch !== followed.epoch || info.seq < followed.cursor;
}

export function keptIncidents(): Promise<Incident[]> {
  return transact("r", async () => (await db.incidents.toArray()).map((kept) => kept.info));
}

export function loadJournal(incident: string) {
  return transact("r", async () => ({
    kept: await db.incidents.get(incident),
    entries: await storedEntries(incident),
  }));
}

/** Stores entries that follow each other, and takes them out of the outbox in the same breath. */
export async function keepEntries(incident: string, epoch: string, entries: Api["Entry"][]) {
  const [first, last] = [entries[0], entries.at(-1)];
  if (!first || !last) return;
  const ids = new Set(entries.map((entry) => entry.id));
  const delivered = outbox.peek().filter((item) => ids.has(item.event.id));
  await transact("rw", async () => {
    const kept = await db.incidents.get(incident);
    // A closed incident is only read, and is not stored again.
    if (kept?.epoch !== epoch || kept.info.closed_at) return;
    // After a write that failed there is a gap, which the next connection fills.
    if (first.seq > kept.cursor + 1) return;
    // Another tab may have stored some of them.
    await appendEntries(
      incident,
      entries.filter((entry) => entry.seq > kept.cursor),
    );
    if (last.seq > kept.cursor) {
      const lost = kept.lost?.length ? stillLost(kept.lost, entries) : undefined;
      await db.incidents.put({ ...kept, cursor: last.seq, lost });
    }
    if (delivered.length === 0) return;
    await db.outbox
      .where("event.id")
      .anyOf(delivered.map((item) => item.event.id))
      .delete();
  });
  if (delivered.length > 0) await outboxChanged();
}

/**
 * The server's journal is no longer the one we followed, and may lack what we have. All of ours
 * goes back into the outbox; what the server still has costs a "duplicate". But what was
 * erased on purpose is dropped here too, and what cannot be sent is noted as lost.
 */
export async function startOver({ id: incident, epoch, anonymised_at }: Incident): Promise<void> {
  await transact("rw", async () => {
    if (anonymised_at) await dropCopy(incident);
    await db.outbox
      .filter((item) => item.incident === incident && item.state === "sent")
      .modify({ state: "waiting", again: true });
    // The server takes what only officers may send from an officer's device alone.
    const maySend = ({ event }: Outgoing) =>
      isAmong("OFFICERS") ||
      (isAmong("RESPONDERS") && (event.victim || event.kind === "acknowledged"));
    const again = (await resendable(incident)).filter(maySend);
    await addNew(again.map((item) => ({ ...item, again: true })));
    const ids = new Set(again.map(({ event }) => event.id));
    const left = (await storedEntries(incident)).filter((entry) => !ids.has(entry.id));
    const earlier = (await db.incidents.get(incident))?.lost ?? [];
    const lost = latestOfEach([...earlier, ...left.filter(worthKeeping)]);
    await deleteEntries(incident);
    await db.incidents.update(incident, { epoch, cursor: 0, lost });
  });
  await outboxChanged();
}

export async function loadLost(incident: string): Promise<Api["Entry"][]> {
  return (await transact("r", () => db.incidents.get(incident)))?.lost ?? [];
}

export async function forgetLost(incident: string): Promise<void> {
  await transact("rw", () => db.incidents.update(incident, { lost: undefined }));
}

/** Removes all that the server has too. Unsent entries stay. For use within a transaction. */
export async function dropCopy(incident: string): Promise<void> {
  await db.outbox.filter((item) => item.incident === incident && item.state === "sent").delete();
  const unsent = new Set<unknown>(await db.outbox.orderBy("event.id").keys());
  const photos = await db.photos.where({ incident }).primaryKeys();
  await db.photos.bulkDelete(photos.filter((id) => !unsent.has(id)));
  await deleteEntries(incident);
  await db.incidents.update(incident, { cursor: 0, lost: undefined });
}

/** The journal as events to send again. For use within a transaction. */
export async function resendable(incident: string): Promise<Outgoing[]> {
  const photos = new Set(await db.photos.where({ incident }).primaryKeys());
  return withRetimings(await storedEntries(incident))
    .filter((entry) => entry.victim || isForLogbook(entry))
    .filter((entry) => entry.kind !== "photographed" || photos.has(entry.id))
    .map(({ id, kind, victim, data, at, device_at, author, device }) => ({
      incident,
      event: { id, kind, victim, data, at: device_at },
      origin: { author, device },
      clock: { offsetMs: (microseconds(at) - microseconds(device_at)) / 1000 },
      state: "waiting",
    }));
}
