/**
 * Steps and admissions that the server has taken, kept for a day in case it is restored from an
 * older backup. A crew or a hospital has no journal in which it would see them missing.
 */

import { api, call, Unreachable } from "../api/client";
import { type Deed, type Delivered, db, transact } from "./db";
import { serverNow } from "./serverClock";

const KEPT_MS = 24 * 3600_000;

/** The id of the server's last restore. Empty: it has had none. */
export async function askRestoration(): Promise<string> {
  const { restoration } = await call(api.GET("/api/v1/restoration"));
  if (restoration === undefined) throw new Unreachable();
  return restoration?.id ?? "";
}

export async function keepDelivered(deeds: Deed[], restoration: string): Promise<void> {
  const rows = deeds.map((deed) => ({
    ...deed,
    problem: undefined,
    restoration,
    deliveredMs: serverNow(),
  }));
  // With its storage full, a device must still get its deeds off.
  await transact("rw", () => db.delivered.bulkPut(rows)).catch(() => {});
}

/** In the order in which they were done. */
export function recentlyDelivered(): Promise<Delivered[]> {
  return transact("rw", async () => {
    await db.delivered.filter((deed) => serverNow() - deed.deliveredMs > KEPT_MS).delete();
    return db.delivered.toCollection().sortBy("order");
  });
}

export const forgetDelivered = (): Promise<void> => transact("rw", () => db.delivered.clear());
