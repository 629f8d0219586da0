import { dropDeed, recordDeed, waitingDeeds } from "../sync/deeds";

export const isAdmitting = (tag: string): boolean =>
  waitingDeeds.value.some(({ act }) => "admit" in act && act.admit.tag === tag);

/** Also of one that still waits: the server may have it, and only its answer have been lost. */
export async function undoAdmission(hospital: string, admission_id: string, tag: string) {
  await recordDeed(hospital, { undo: { admission_id, tag } });
  await dropDeed(admission_id);
}
