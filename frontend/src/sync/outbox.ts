/** Events on their way to the server. One leaves only when the journal has shown it back. */

import { computed, signal } from "@preact/signals";
import { presumedOffsetMs } from "../domain/clock";
import { t } from "../i18n";
import { addAtOnce, db, type KeptPhoto, type Outgoing, transact } from "./db";
import { storedEntries } from "./pages";

export const outbox = signal<readonly Outgoing[]>([]);
/** Until the database has answered, an empty `outbox` does not mean that all is sent. */
export const outboxIsRead = signal(false);
export const waiting = computed(() => outbox.value.filter((item) => item.state === "waiting"));
export const rejected = computed(() => outbox.value.filter((item) => item.state === "rejected"));

/** The last that were discarded, so that the screens stop showing them. */
export const discarded = signal<readonly Outgoing[]>([]);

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
  show(added);
}

/**
 * The same for events that were made this moment. `onSaved` runs before anything is drawn, so a
 * screen that it leaves is not drawn once more in vain.
 */
export async function enqueueNew(items: Outgoing[], onSaved?: () => void): Promise<void> {
  const orders = await addAtOnce(items).catch(() => null);
  if (orders) show(items.map((item, index) => ({ ...item, order: orders[index] })));
  else await enqueue(items);
  onSaved?.();
}

function show(added: Outgoing[]): void {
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

export type Verdict = "stored" | "duplicate" | { problem: string };

/** The server's word on items of one incident. */
export async function settle(incident: string, verdicts: [Outgoing, Verdict][]): Promise<void> {
  await transact("rw", async () => {
    // What the journal showed before it entered the outbox, it will not show again.
    const mayBeHeld = verdicts.some(([, verdict]) => verdict === "duplicate");
    const held = new Set(mayBeHeld ? (await storedEntries(incident)).map(({ id }) => id) : []);
    await Promise.all(
      verdicts.map(([{ event }, verdict]) => {
        const row = db.outbox.where("event.id").equals(event.id);
        if (typeof verdict === "object") return row.modify({ state: "rejected", ...verdict });
        return held.has(event.id) ? row.delete() : row.modify({ state: "sent" });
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
  discarded.value = items;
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
