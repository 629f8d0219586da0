/** Sends what crews and hospitals did, whichever screen is open. */

import { computed, signal } from "@preact/signals";
import { api, atHospital, call, onVehicle, Refused, Unreachable } from "../api/client";
import type { Api } from "../api/types";
import { ownOffsetMs } from "../domain/clock";
import { t } from "../i18n";
import type { Deed } from "./db";
import {
  type Amendment,
  amend,
  deliverAgain,
  dropBoards,
  dropDeed,
  held,
  keepBoard,
  loadDeeds,
  pendingOf,
  waitingDeeds,
} from "./deeds";
import { askRestoration, keepDelivered, recentlyDelivered } from "./delivered";
import { keepRunning } from "./loop";
import { mindingRoom } from "./room";
import { isSteady, reading, startReading } from "./serverClock";
import { isAmong, session } from "./session";
import { stationLink } from "./station";

const BATCH_SIZE = 100;
const AGAIN_MS = 20_000;

/** The server's answers to this page's admissions, by the id of their deed. */
export const admitted = signal<ReadonlyMap<string, Api["AdmissionInfo"]>>(new Map());

export function startSendingDeeds(): void {
  const loops = [keepRunning(mindingRoom(sendAll), AGAIN_MS), keepRunning(renewBoards, AGAIN_MS)];
  const queue = computed(() => waitingDeeds.value.map(({ id }) => id).join());
  const open = computed(() => stationLink.value?.link);
  for (const cause of [queue, open]) cause.subscribe(() => loops[0]?.wake());
  session.subscribe(() => {
    for (const loop of loops) loop.wake();
  });
}

async function sendAll(): Promise<void> {
  await loadDeeds();
  if (!session.peek()) return;
  const delivered = await recentlyDelivered().catch(() => []);
  // Before anything new is sent, which may rest on what a restore has lost.
  const restoration =
    waitingDeeds.value.length + delivered.length > 0 ? await askRestoration() : "";
  const doubtful = delivered.filter((deed) => deed.restoration !== restoration);
  if (doubtful.length > 0) await deliverAgain(doubtful);
  const stations = new Set(waitingDeeds.value.map(({ station }) => station));
  if (stations.size === 0 && !stationLink.peek()) return;
  if (!isSteady() && (isAmong("CREWS") || isAmong("WARDS"))) await readClock();
  const outcomes = await Promise.allSettled([...stations].map((one) => sendFor(one, restoration)));
  for (const outcome of outcomes) if (outcome.status === "rejected") throw outcome.reason;
}

async function readClock(): Promise<void> {
  const finishReading = startReading();
  const body = { sent_at: new Date().toISOString() };
  const answer = await call(api.POST("/api/v1/station/clock", { body }));
  if (typeof answer.clock_offset_s !== "number") throw new Unreachable();
  finishReading(answer);
}

async function sendFor(station: string, restoration: string): Promise<void> {
  const deeds = waitingDeeds.value.filter((deed) => deed.station === station);
  try {
    const steps = deeds.filter(({ act }) => "step" in act).slice(0, BATCH_SIZE);
    await sendSteps(station, steps, restoration);
    for (const deed of deeds) await sendFromTheDoor(deed, restoration);
  } catch (error) {
    // Someone else is signed in, or the station is retired. They wait on, and say why.
    if (isTurnedAway(error)) await amend(deeds.map((deed) => [deed, { problem: error.message }]));
    throw error;
  }
}

export const isTurnedAway = (error: unknown): error is Refused =>
  error instanceof Refused && [403, 404].includes(error.status);

async function sendSteps(vehicle: string, deeds: Deed[], restoration: string): Promise<void> {
  if (deeds.length === 0) return;
  const steps = deeds.flatMap((deed) =>
    "step" in deed.act ? { ...deed.act.step, id: deed.id, at: byPresentClock(deed) } : [],
  );
  const body = { sent_at: new Date().toISOString(), steps };
  const { results } = await call(
    api.POST("/api/v1/vehicles/{vehicle_id}/steps", { ...onVehicle(vehicle), body }),
  );
  // Only a word on each step by its id counts. Anything can answer 200.
  const verdicts = deeds.map((deed, index): [Deed, Amendment] => {
    const result = results?.[index];
    if (result?.id !== deed.id) throw new Unreachable();
    if (result.status === "stored" || result.status === "duplicate") {
      return [deed, { state: "sent", problem: undefined }];
    }
    return [deed, { state: "rejected", problem: result.error?.message ?? result.status }];
  });
  const taken = verdicts.flatMap(([deed, { state }]) => (state === "sent" ? deed : []));
  await keepDelivered(taken, restoration);
  // No board will come to take these away.
  for (const { id, again } of taken) if (again) await dropDeed(id);
  await amend(verdicts);
}

/** The server shifts a whole batch by one offset, and the clock may have jumped since the deed. */
function byPresentClock({ at, clock }: Deed): string {
  const present = reading.peek();
  const own = present ? ownOffsetMs(Date.parse(at), clock, present) : undefined;
  if (!present || own === undefined) return at;
  return new Date(Date.parse(at) + own - present.offsetMs).toISOString();
}

async function sendFromTheDoor(deed: Deed, restoration: string): Promise<void> {
  const { id, act, station } = deed;
  try {
    if ("admit" in act) {
      const { incident_id, at } = await sendAdmission(station, { ...act.admit, id });
      // Without the description: no name stays on the device, and tablets bring that back.
      const admit = { tag: act.admit.tag, incident_id, at: act.admit.at ?? at };
      await keepDelivered([{ ...deed, act: { admit } }], restoration);
    } else if ("undo" in act) {
      await sendUndoing(station, act.undo.admission_id);
      await keepDelivered([deed], restoration);
    } else return;
    await dropDeed(id);
  } catch (error) {
    if (!(error instanceof Refused)) throw error;
    if (error.code === "throttled") {
      const problem = t("Too many unannounced patients in ten minutes. It is tried again.");
      await amend([[deed, { problem }]]);
    } else if ([400, 404, 409].includes(error.status)) {
      await amend([[deed, { state: "rejected", problem: error.message }]]);
    } else throw error;
  }
}

async function sendAdmission(hospital: string, body: Api["NewAdmission"] & { id: string }) {
  const info = await call(
    api.POST("/api/v1/hospitals/{hospital_id}/admissions", { ...atHospital(hospital), body }),
  );
  // Not always our id: someone who is admitted already keeps their admission.
  if (typeof info.id !== "string" || typeof info.expected !== "boolean") throw new Unreachable();
  admitted.value = new Map(admitted.value).set(body.id, info);
  return info;
}

async function sendUndoing(hospital_id: string, admission_id: string): Promise<void> {
  const params = { path: { hospital_id, admission_id } };
  await call(
    api.DELETE("/api/v1/hospitals/{hospital_id}/admissions/{admission_id}", { params }),
  ).catch((error) => {
    // The admission never arrived, which is as good as undone.
    if (!(error instanceof Refused && error.status === 404)) throw error;
  });
}

/** Where no socket does it: so that sent steps leave the device, and a finished mission's victims. */
async function renewBoards(): Promise<void> {
  const { boards = [], deeds = [] } = held.peek() ?? {};
  for (const { id, rows } of session.peek() ? boards : []) {
    const sent = pendingOf(deeds, id).filter(({ state }) => state === "sent");
    const isFollowed = stationLink.peek()?.id === id && stationLink.peek()?.link === "live";
    if (sent.length === 0 && (isFollowed || rows.patients.length === 0)) continue;
    try {
      const fresh = await call(api.GET("/api/v1/vehicles/{vehicle_id}/board", onVehicle(id)));
      if (!Array.isArray(fresh.steps)) throw new Unreachable();
      await keepBoard(
        id,
        fresh,
        sent.map((deed) => deed.id),
      );
    } catch (error) {
      if (!isTurnedAway(error)) throw error;
      await dropBoards((vehicle) => vehicle === id);
    }
  }
}
