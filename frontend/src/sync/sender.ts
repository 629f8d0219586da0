/** Empties the outbox. Events and photos go on separate loops, so a photo holds up no triage. */

import { computed, signal } from "@preact/signals";
import { api, call, inIncident, Refused, slowApi, Unreachable } from "../api/client";
import type { Api } from "../api/types";
import { ownOffsetMs } from "../domain/clock";
import { t } from "../i18n";
import { refusalInWords } from "../ui/refusals";
import { db, type Outgoing, transact } from "./db";
import { AFTER_PAINT_MS, keepRunning } from "./loop";
import { knownOffsetMs, settle, type Verdict, waiting } from "./outbox";
import { mindingRoom } from "./room";
import { scene } from "./scene";
import { isSteady, reading, startReading } from "./serverClock";
import { isAmong, session } from "./session";

const BATCH_SIZE = 100;
const CHECK_IN_MS = 20_000;

/** Incidents whose events this server does not take from us: it lacks them, or we never joined. */
export const turnedAway = signal<ReadonlySet<string>>(new Set());

const isPhoto = (item: Outgoing) => item.event.kind === "photographed";

export function startSending(): void {
  const loops = [sendEvents, sendPhotos].map((send) => keepRunning(mindingRoom(send), CHECK_IN_MS));
  const queue = computed(() => waiting.value.map((item) => item.order).join());
  for (const cause of [queue, session, scene]) {
    cause.subscribe(() => {
      for (const loop of loops) setTimeout(loop.wake, AFTER_PAINT_MS);
    });
  }
}

async function sendEvents(): Promise<void> {
  const unsent = () => waiting.value.filter((item) => !isPhoto(item));
  // The open incident hears from us even with nothing to send: the commander sees when it did.
  const incidents = [scene.value?.id, ...unsent().map((item) => item.incident)];
  await forEachIncident(incidents, async (incident) => {
    if (!isSteady()) await post(incident, []);
    const next = () => unsent().filter((item) => item.incident === incident);
    do await post(incident, next().slice(0, BATCH_SIZE));
    while (next().length > 0);
  });
}

async function sendPhotos(): Promise<void> {
  const photos = waiting.value.filter(isPhoto);
  await forEachIncident(
    photos.map((item) => item.incident),
    async (incident) => {
      await post(incident, []); // Reads the clock, and fails at once if nothing can be sent.
      // One that keeps failing, say at a proxy's size limit, must not keep the others waiting.
      const failures: unknown[] = [];
      for (const item of photos) {
        if (item.incident !== incident) continue;
        await upload(item).catch((error) => {
          if (error instanceof Refused && error.code === "busy") throw error;
          failures.push(error);
        });
      }
      if (failures.length > 0) throw failures[0];
    },
  );
}

/** One incident's failure does not keep the others waiting. */
async function forEachIncident(
  incidents: (string | undefined)[],
  send: (incident: string) => Promise<void>,
): Promise<void> {
  if (!isAmong("RESPONDERS")) return;
  let failure: unknown;
  for (const incident of new Set(incidents.filter((id) => id !== undefined))) {
    try {
      await send(incident);
      setTurnedAway(incident, false);
    } catch (error) {
      failure = error;
      if (error instanceof Refused && [403, 404].includes(error.status)) {
        setTurnedAway(incident, true);
      }
    }
  }
  if (failure) throw failure;
}

function setTurnedAway(incident: string, is: boolean): void {
  if (turnedAway.value.has(incident) === is) return;
  const others = [...turnedAway.value].filter((id) => id !== incident);
  turnedAway.value = new Set(is ? [...others, incident] : others);
}

async function post(incident: string, items: Outgoing[]): Promise<void> {
  const finishReading = startReading();
  const body = { sent_at: new Date().toISOString(), events: items.map(onTheWire) };
  const receipt = await call(
    api.POST("/api/v1/incidents/{incident_id}/events", { ...inIncident(incident), body }),
  );
  // Only a word on each event by its id counts. Anything can answer 200.
  const verdicts = items.map((item, index): [Outgoing, Verdict] => {
    const result = receipt.results?.[index];
    if (result?.id !== item.event.id) throw new Unreachable();
    const { status, error } = result;
    // A tag repeats its presses, and a restored server may file one first, knowing less of it.
    if (item.again && error?.code === "conflict") return [item, "duplicate"];
    const taken = status === "stored" || status === "duplicate";
    return [item, taken ? status : { problem: error ? refusalInWords(error) : status }];
  });
  if (typeof receipt.clock_offset_s !== "number") throw new Unreachable();
  finishReading(receipt);
  if (verdicts.length > 0) await settle(incident, verdicts);
}

function onTheWire(item: Outgoing): Api["NewEvent"] {
  const offsetMs = specialOffsetMs(item);
  return {
    ...item.event,
    offset_s: offsetMs === undefined ? undefined : offsetMs / 1000,
    origin: isRelayed(item) ? item.origin : undefined,
  };
}

/** Also true of this device's own events once someone else has signed in on it. */
function isRelayed(item: Outgoing): boolean {
  return item.origin.author !== session.value?.name;
}

function specialOffsetMs(item: Outgoing): number | undefined {
  if ("offsetMs" in item.clock || !reading.value) return knownOffsetMs(item);
  return ownOffsetMs(Date.parse(item.event.at), item.clock, reading.value);
}

async function upload(item: Outgoing): Promise<void> {
  const { id, at, victim } = item.event;
  const judge = (verdict: Verdict) => settle(item.incident, [[item, verdict]]);
  const photo = await transact("r", () => db.photos.get(id));
  if (!photo) return judge({ problem: t("The photo is no longer on this device.") });
  const offsetMs = specialOffsetMs(item) ?? reading.value?.offsetMs ?? 0;
  const form = new FormData();
  form.set("id", id);
  form.set("at", new Date(Date.parse(at) + offsetMs).toISOString());
  if (isRelayed(item)) form.set("author", item.origin.author);
  form.set("file", new Blob([photo.jpeg], { type: "image/jpeg" }), "photo.jpg");
  try {
    const stored = await call(
      slowApi.POST("/api/v1/incidents/{incident_id}/victims/{tag}/images", {
        params: { path: { incident_id: item.incident, tag: victim ?? "" } },
        body: form as unknown as Api["PhotoUpload"],
      }),
    );
    if (stored.id !== id) throw new Unreachable();
  } catch (error) {
    if (!(error instanceof Refused && [400, 409, 413].includes(error.status))) throw error;
    return judge({ problem: error.message });
  }
  await judge("duplicate"); // The answer's body does not say whether it was one.
}
