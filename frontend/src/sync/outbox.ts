/** Events on their way to the server. One leaves only when the journal has shown it back. */

import { computed, signal } from "@preact/signals";
import { presumedOffsetMs } from "../domain/clock";
import { t } from "../i18n";
import { db, type KeptPhoto, type Outgoing, transact } from "./db";

export const outbox = signal<readonly Outgoing[]>([]);
/** Until the database has answered, an empty `outbox` does not mean that all is sent. */
export const outboxIsRead = signal(false);
export const waiting = computed(() => outbox.value.filter((item) => item.state === "waiting"));
export const rejected = computed(() => outbox.value.filter((item) => item.state === "rejected"));

const otherTabs = new BroadcastChannel("larrey-outbox");
otherTabs.onmessage = () => void loadOutbox().catch(() => {}); // It is read every minute anyway.

export class NotSaved extends Error {
  constructor(cause: unknown) {
    super(
      t("NOT saved: this device's storage is full or broken. Use the paper tag, and try again."),
      { cause },
    );
  }
}

export async function loadOutbox(): Promise<void> {
  outbox.value = await transact("r", () => db.outbox.toArray());
  outboxIsRead.value = true;
}

/** Call after writing to the table. */
export async function outboxChanged(): Promise<void> {
  otherTabs.postMessage(null);
  await loadOutbox();
}

/** Resolves once all of it is on the disk. Events that are already here are left as they are. */
export async function enqueue(items: Outgoing[], photos: KeptPhoto[] = []): Promise<void> {
  const added = await transact("rw", async () => {
    await db.photos.bulkPut(photos);
    return addNew(items);
  }).catch((error) => {
    throw new NotSaved(error);
  });
  const shown = new Set(outbox.peek().map((item) => item.event.id));
  outbox.value = [...outbox.peek(), ...added.filter((item) => !shown.has(item.event.id))];
  otherTabs.postMessage(null);
}

/** For use within a transaction. */
export async function addNew(items: Outgoing[]): Promise<Outgoing[]> {
  const fresh = new Map(items.map((item) => [item.event.id, item]));
  for (const known of await db.outbox
    .where("event.id")
    .anyOf([...fresh.keys()])
    .toArray()) {
    fresh.delete(known.event.id);
  }
  const rows = [...fresh.values()];
  const orders = await db.outbox.bulkAdd(rows, { allKeys: true });
  return rows.map((row, index) => ({ ...row, order: orders[index] }));
}

/** The server's word on each item: null if it has it, or else why it will not take it. */
export async function settle(verdicts: [Outgoing, string | null][]): Promise<void> {
  await transact("rw", async () => {
    const shownBack = await db.journal.bulkGet(
      verdicts.map(([item]) => [item.incident, item.event.id]),
    );
    await Promise.all(
      verdicts.map(([item, problem], index) => {
        const row = db.outbox.where("event.id").equals(item.event.id);
        if (problem !== null) return row.modify({ state: "rejected", problem });
        return shownBack[index] ? row.delete() : row.modify({ state: "sent" });
      }),
    );
  });
  await outboxChanged();
}

export async function sendAgain(item: Outgoing): Promise<void> {
  await transact("rw", () =>
    db.outbox.where("event.id").equals(item.event.id).modify({ state: "waiting" }),
  );
  await outboxChanged();
}

/** The one way in which an undelivered event leaves: a person says so. */
export async function discard(items: readonly Outgoing[]): Promise<void> {
  const ids = items.map((item) => item.event.id);
  await transact("rw", async () => {
    await db.outbox.where("event.id").anyOf(ids).delete();
    await db.photos.bulkDelete(ids);
  });
  await outboxChanged();
}

/** What to add to the item's `at`, by what was known when it entered the outbox. */
export function knownOffsetMs({ clock, event }: Outgoing): number {
  return "offsetMs" in clock ? clock.offsetMs : presumedOffsetMs(Date.parse(event.at), clock);
}

/** When it happened, by the server's clock. */
export function happenedAt(item: Outgoing): string {
  const offsetMs = knownOffsetMs(item);
  return offsetMs ? new Date(Date.parse(item.event.at) + offsetMs).toISOString() : item.event.at;
}
