/** What a crew or a hospital did, kept until the server has it, and the board that a crew saw. */

import { computed, signal } from "@preact/signals";
import { presumedOffsetMs } from "../domain/clock";
import type { CrewBoard } from "../domain/steps";
import { type Act, type Deed, type Delivered, db, type KeptBoard, transact } from "./db";
import { NotSaved } from "./outbox";
import { circumstances, serverNow } from "./serverClock";

/** One signal, so that no screen draws new steps over an old board or the reverse. */
export const held = signal<{ deeds: readonly Deed[]; boards: readonly KeptBoard[] } | null>(null);

const inState = (wanted: Deed["state"]) =>
  computed(() => held.value?.deeds.filter(({ state }) => state === wanted) ?? []);
export const waitingDeeds = inState("waiting");
export const rejectedDeeds = inState("rejected");

/** Those that the station's kept board does not show yet. */
export const pendingOf = (deeds: readonly Deed[], station: string): Deed[] =>
  deeds.filter((deed) => deed.station === station && deed.state !== "rejected" && !deed.again);

const otherTabs = new BroadcastChannel("larrey-deeds");
otherTabs.onmessage = () => void loadDeeds().catch(() => {}); // The sender reads them again anyway.

const everything = async () => ({
  deeds: await db.deeds.toArray(),
  boards: await db.boards.toArray(),
});

export async function loadDeeds(): Promise<void> {
  held.value = await transact("r", everything);
}

async function change(work: () => Promise<unknown>): Promise<void> {
  held.value = await transact("rw", () => work().then(everything));
  otherTabs.postMessage(null);
}

/** Resolves with the deed's id once it is on this device's disk, and not before. */
export async function recordDeed(station: string, act: Act): Promise<string> {
  const [id, at, clock] = [crypto.randomUUID(), new Date().toISOString(), circumstances()];
  const seen = held.peek()?.boards.find((board) => board.id === station);
  await change(async () => {
    const earlier = await db.deeds.toArray();
    if (earlier.some((deed) => deed.id === id)) return;
    // A step belongs to the board that was on the screen, even if a newer one has just come.
    if (seen && pendingOf(earlier, station).length === 0) await db.boards.put(seen);
    const notBeforeMs = Math.max(clock.last?.serverMs ?? 0, ...earlier.map((d) => doneAtMs(d) + 1));
    await db.deeds.add({
      id,
      station,
      act,
      at,
      clock: { ...clock, notBeforeMs },
      state: "waiting",
    });
  }).catch((error) => {
    throw new NotSaved(error);
  });
  return id;
}

/** By the server's clock, as far as that was known then. */
export function doneAtMs({ at, clock }: Deed): number {
  return Date.parse(at) + presumedOffsetMs(Date.parse(at), clock);
}

export type Amendment = Partial<Pick<Deed, "state" | "problem" | "act">>;

export function amend(amendments: [Deed, Amendment][]): Promise<void> {
  return change(() =>
    Promise.all(amendments.map(([{ id }, changed]) => db.deeds.where({ id }).modify(changed))),
  );
}

/** Back into the queue, each at its old place, which is before all that was done later. */
export function deliverAgain(deeds: Delivered[]): Promise<void> {
  return change(async () => {
    for (const { restoration: _, deliveredMs: __, ...deed } of deeds) {
      const queued = await db.deeds.get({ id: deed.id });
      await db.deeds.put({ ...(queued ?? { ...deed, again: true }), state: "waiting" });
      await db.delivered.delete(deed.id);
    }
  });
}

export const dropDeed = (id: string): Promise<void> =>
  change(() => db.deeds.where({ id }).delete());

/**
 * Takes the server's board in place of the kept one, unless it lacks a step of ours. Until it has
 * them all the crew goes on with the mission that it knows, whatever command has decided.
 */
export async function keepBoard(
  vehicle: string,
  rows: CrewBoard,
  shownSteps = rows.steps.map(({ id }) => id),
): Promise<void> {
  const board = { id: vehicle, rows, heardMs: serverNow() };
  try {
    await change(async () => {
      const pending = pendingOf(await db.deeds.toArray(), vehicle);
      const last = pending.at(-1);
      if (pending.some(({ state }) => state === "waiting")) return;
      if (last && !shownSteps.includes(last.id)) return;
      await db.deeds
        .where("id")
        .anyOf(pending.map(({ id }) => id))
        .delete();
      await db.boards.put(board);
    });
  } catch {
    // With a broken disk the crew must still see its mission. Its next step says "not saved".
    const { deeds = [], boards = [] } = held.peek() ?? {};
    if (pendingOf(deeds, vehicle).length > 0) return;
    held.value = { deeds, boards: [...boards.filter(({ id }) => id !== vehicle), board] };
  }
}

/** Takes the victims of these boards off the device, except where a step is still unsent. */
export function dropBoards(goes: (vehicle: string) => boolean): Promise<void> {
  return change(async () => {
    for (const { id } of await db.boards.toArray()) {
      const own = db.deeds.filter(({ station }) => station === id);
      if (!goes(id) || (await own.toArray()).some(({ state }) => state === "waiting")) continue;
      await db.deeds.filter((deed) => deed.station === id && deed.state === "sent").delete();
      await db.boards.delete(id);
    }
  });
}
