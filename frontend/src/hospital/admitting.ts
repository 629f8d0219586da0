import type { Deed } from "../sync/db";
import { doneAtMs, dropDeed, recordDeed, waitingDeeds } from "../sync/deeds";
import { stationLink } from "../sync/station";
import { now } from "../ui/time";

const IN_FLIGHT_MS = 3000;

/** One that is merely in flight is not worth a card that comes and goes. */
export const isHeldUp = (deed: Deed): boolean =>
  stationLink.value?.link !== "live" || now() - doneAtMs(deed) > IN_FLIGHT_MS;

export const isUndoing = (admission: string): boolean =>
  waitingDeeds.value.some(({ act }) => "undo" in act && act.undo.admission_id === admission);

export const isAdmitting = (tag: string): boolean =>
  waitingDeeds.value.some(({ act }) => "admit" in act && act.admit.tag === tag);

/** Also of one that still waits: the server may have it, and only its answer have been lost. */
export async function undoAdmission(hospital: string, admission_id: string, tag: string) {
  await recordDeed(hospital, { undo: { admission_id, tag } });
  await dropDeed(admission_id);
}
