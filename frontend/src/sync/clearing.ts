/** Takes personal data off this device once it is no longer needed, but never an unsent entry. */

import { computed } from "@preact/signals";
import { api, call, inIncident, Refused, Unreachable } from "../api/client";
import type { Incident } from "../api/types";
import { t } from "../i18n";
import { reportReads } from "./accessLog";
import { db, type KeptIncident, transact } from "./db";
import { dropBoards } from "./deeds";
import { forgetDelivered } from "./delivered";
import { dropCopy, isReplaced, keepIncident, missing, noteMissing, startOver } from "./journal";
import { keepRunning } from "./loop";
import { outbox, outboxChanged } from "./outbox";
import { forget } from "./remembered";
import { leave, scene } from "./scene";
import { session, signOut } from "./session";
import { forgetThumbnails } from "./thumbnails";

const LOOK_AGAIN_MS = 60_000;

/** Records what was typed for a closed incident and not saved. False: someone is still typing. */
type Rescue = (incident: Incident) => Promise<boolean>;

/** Every tab does this, so that none can put back what another has just removed. */
export function startClearing(rescue: Rescue): void {
  const clearing = keepRunning(() => clearFinished(rescue), LOOK_AGAIN_MS);
  const asking = keepRunning(async () => {
    await askAboutOthers();
    clearing.wake();
  }, LOOK_AGAIN_MS);
  // Not for a new entry: it frees nothing, and someone is waiting for it to say "saved".
  let unsent = 0;
  computed(() => outbox.value.filter(isUnsent).length).subscribe((count) => {
    if (count < unsent) clearing.wake();
    unsent = count;
  });
  computed(() => scene.value?.info.value).subscribe(clearing.wake);
  session.subscribe((present) => {
    if (!present) leave();
    asking.wake();
  });
}

/** The server cannot vouch for what this device holds, which may then be the only copy. */
export class MaybeOnlyCopy extends Error {}

export async function signOutAndClear({ regardless = false } = {}): Promise<void> {
  if (!regardless) await checkThatServerHasAll();
  // From the disk, since another tab may just have recorded something.
  const unsent = await transact("r", async () => [
    ...(await db.outbox.filter(isUnsent).toArray()),
    ...(await db.deeds.filter(isUnsent).toArray()),
  ]);
  if (unsent.some((item) => item.state === "waiting")) {
    throw new Error(t("Entries are still waiting on this device. Sign out once they are sent."));
  }
  if (unsent.length > 0) {
    throw new Error(t("The server refused some entries. Send them again or discard them first."));
  }
  await reportReads().catch(() => {}); // What stays goes with the next sign-in.
  await signOut();
  await clearFinished();
}

/** "Sent" was said by the server of that time, and a restore or a new laptop knows nothing of it. */
async function checkThatServerHasAll(): Promise<void> {
  const [held, sent] = await transact("r", () =>
    Promise.all([db.incidents.toArray(), db.outbox.filter((item) => !isUnsent(item)).toArray()]),
  );
  for (const kept of held) {
    if (kept.cursor === 0 && !sent.some((item) => item.incident === kept.id)) continue;
    await compareWithServer(kept).catch((error) => {
      throw error instanceof Refused && error.status < 500 ? new MaybeOnlyCopy() : error;
    });
  }
}

async function compareWithServer(kept: KeptIncident): Promise<void> {
  const info = await call(api.GET("/api/v1/incidents/{incident_id}", inIncident(kept.id))).catch(
    (error) => {
      if (error instanceof Refused && error.status === 404) noteMissing(kept.info);
      throw error;
    },
  );
  if (info.id !== kept.id) throw new Unreachable();
  await keepIncident(info);
  if (isReplaced(kept, info)) await startOver(info);
}

const isUnsent = (item: { state: string }) => item.state !== "sent";

/** A journal that the server has lost is the only copy, until it is back in the outbox. */
function isFinished(kept: KeptIncident): boolean {
  const { closed_at, anonymised_at } = kept.info;
  return !session.peek() || !!anonymised_at || (!!closed_at && !isReplaced(kept, kept.info));
}

async function clearFinished(rescue?: Rescue): Promise<void> {
  const needed: string[] = [];
  for (const kept of await transact("r", () => db.incidents.toArray())) {
    if (isFinished(kept) && (!rescue || (await rescue(kept.info))) && (await clear(kept.id))) {
      forget((key, json) => `${key} ${json}`.includes(kept.id));
      await outboxChanged();
    } else needed.push(kept.id);
  }
  if (!session.peek() && needed.length === 0) forget((key) => key.startsWith("draft:"));
  if (!session.peek()) {
    await dropBoards(() => true);
    await forgetDelivered();
    missing.value = [];
    forget((key) => key.startsWith("station"));
  }
  await forgetThumbnails({ except: needed });
}

/** In one transaction: an event recorded at this moment either prevents it or comes after it. */
function clear(incident: string): Promise<boolean> {
  return transact("rw", async () => {
    const kept = await db.incidents.get(incident);
    if (!kept || !isFinished(kept)) return false;
    const unsent = await db.outbox.filter((i) => i.incident === incident && isUnsent(i)).count();
    if (unsent > 0 && !kept.info.anonymised_at) return false;
    await dropCopy(incident);
    if (unsent === 0 && !session.peek()) await db.incidents.delete(incident);
    return true;
  });
}

/** Only the incident on the screen hears by itself of its closing, or of a restore. */
async function askAboutOthers(): Promise<void> {
  if (!session.peek()) return;
  const held = await transact("r", () => db.incidents.toArray());
  const followed = scene.peek()?.info.peek();
  const others = held.filter(({ id, info, cursor }) =>
    info.closed_at ? cursor > 0 : id !== followed?.id,
  );
  await Promise.allSettled(others.map(compareWithServer));
}
