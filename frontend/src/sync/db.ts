/** What the device keeps. Every later version has to open this: add a Dexie version to change it. */

import { Dexie, type EntityTable, type Table } from "dexie";
import type { Api, Incident } from "../api/types";
import type { Circumstances } from "../domain/clock";
import type { CrewBoard, Step } from "../domain/steps";

/** An event that the journal has not shown back to this device yet. */
export interface Outgoing {
  /** Its place in the outbox. */
  order?: number;
  incident: string;
  /** `at` is by the clock of the device that recorded it. */
  event: Required<Pick<Api["NewEvent"], "id" | "kind" | "victim" | "at" | "data">>;
  origin: Api["Origin"];
  /** For an event of this device what it knew of its clock. For a relayed one, a settled offset. */
  clock: Circumstances | { offsetMs: number };
  state: "waiting" | "sent" | "rejected";
  problem?: string;
  /** From a file, so its data may be anything. It is not folded until the server has taken it. */
  unchecked?: true;
  /** From a journal that was replaced. If the server has its id, it has the event. */
  again?: true;
}

export interface KeptIncident {
  id: string;
  info: Incident;
  /** The journal is here without gaps up to `cursor`, as it was in `epoch`. */
  epoch: string;
  cursor: number;
  /** Entries of a replaced journal that this device cannot send, until the new one shows them. */
  lost?: Api["Entry"][];
}

export interface KeptPage {
  incident: string;
  number: number;
  /** Each as JSON, with commas between. */
  entries: string;
}

/** Bytes, because Safari has lost Blobs that were stored in IndexedDB. */
export interface KeptPhoto {
  id: string;
  incident: string;
  jpeg: ArrayBuffer;
}

/** A line for the access log, until the server has it. */
export type Read = Api["DeviceRead"] & { incident: string };

export type Act =
  | { step: Step }
  | { admit: Api["NewAdmission"] & { tag: string } }
  | { undo: { admission_id: string; tag: string } };

/** A crew's step or a hospital's admission. Neither has the journal, so these are not events. */
export interface Deed {
  order?: number;
  id: string;
  /** The id of the vehicle or the hospital. */
  station: string;
  act: Act;
  /** By this device's clock. */
  at: string;
  clock: Circumstances;
  /** A sent step stays until the kept board shows it. */
  state: "waiting" | "sent" | "rejected";
  problem?: string;
  /** It is sent again after a restore. The kept board shows it already. */
  again?: true;
}

export interface Delivered extends Deed {
  /** The server's last restore when it took this deed. */
  restoration: string;
  deliveredMs: number;
}

export interface KeptBoard {
  /** The vehicle's. */
  id: string;
  rows: CrewBoard;
  heardMs: number;
}

// "strict": a write counts only once it is on the disk, not when the system has taken it.
export const db = new Dexie("larrey", { chromeTransactionDurability: "strict" }) as Dexie & {
  incidents: EntityTable<KeptIncident, "id">;
  journal: Table<KeptPage, [string, number]>;
  outbox: Table<Outgoing, number>;
  photos: EntityTable<KeptPhoto, "id">;
  reads: EntityTable<Read, "id">;
  deeds: Table<Deed, number>;
  boards: EntityTable<KeptBoard, "id">;
  delivered: EntityTable<Delivered, "id">;
};

db.version(1).stores({
  incidents: "id",
  journal: "[incident+number]",
  outbox: "++order, &event.id",
  photos: "id, incident",
  reads: "id",
});
db.version(2).stores({ deeds: "++order, &id", boards: "id" });
db.version(3).stores({ delivered: "id" });

/**
 * Runs `work` as one transaction. A browser may close the database at any moment, so after a
 * failure it is opened anew for a second try. `work` must be safe to run twice.
 */
export async function transact<T>(mode: "r" | "rw", work: () => Promise<T>): Promise<T> {
  try {
    return await db.transaction(mode, db.tables, work);
  } catch {
    db.close({ disableAutoOpen: false });
    await db.open();
    return db.transaction(mode, db.tables, work);
  }
}

/**
 * Adds to the outbox, and gives the keys once they are on the disk. Someone is waiting, so this
 * goes past Dexie, which costs more than the write and commits only after a round trip.
 */
export function addAtOnce(items: Outgoing[]): Promise<number[]> {
  return new Promise((resolve, reject) => {
    const writing = db.backendDB().transaction("outbox", "readwrite", { durability: "strict" });
    const requests = items.map((item) => writing.objectStore("outbox").add(item));
    writing.oncomplete = () => resolve(requests.map(({ result }) => result as number));
    writing.onabort = () => reject(writing.error);
    writing.commit();
  });
}
