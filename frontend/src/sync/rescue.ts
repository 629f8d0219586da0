/** When the network cannot carry an incident, a file does. */

import { api, call, inIncident, Refused } from "../api/client";
import {
  type Carried,
  MAX_FILE_BYTES,
  readTabletFile,
  type TabletFile,
  writeTabletFile,
} from "../domain/tabletFile";
import { t } from "../i18n";
import { db, type Outgoing, transact } from "./db";
import { keepIncident, resendable } from "./journal";
import { enqueue, knownOffsetMs } from "./outbox";

export function carried(item: Outgoing): Carried {
  const offset_s = knownOffsetMs(item) / 1000;
  return { ...item.event, offset_s, origin: item.origin };
}

export function toRelay(incident: string, { offset_s, origin, ...event }: Carried): Outgoing {
  return { incident, event, origin, clock: { offsetMs: offset_s * 1000 }, state: "waiting" };
}

/** All that this device holds of an incident: the journal, the outbox and its own photos. */
export async function saveIncident(incident: string): Promise<Blob> {
  const [kept, journal, unsent, photos] = await transact("r", () =>
    Promise.all([
      db.incidents.get(incident),
      resendable(incident),
      db.outbox.filter((item) => item.incident === incident).toArray(),
      db.photos.where({ incident }).toArray(),
    ]),
  );
  if (!kept) throw new Error(t("This device does not hold that incident."));
  const text = writeTabletFile({
    incident: kept.info,
    events: [...journal, ...unsent].map(carried),
    photos: Object.fromEntries(photos.map(({ id, jpeg }) => [id, toBase64(jpeg)])),
  });
  return new Blob([text], { type: "application/json" });
}

/** Opens the incident under its old id, unless the server has it. Devices then send all they hold. */
export async function reopen(incident: TabletFile["incident"]): Promise<void> {
  const { id, name, lat, lon, exercise, opened_at, closed_at, isans } = incident;
  const body = { id, name, lat, lon, exercise, opened_at, closed_at, isans };
  const info = await call(api.GET("/api/v1/incidents/{incident_id}", inIncident(id))).catch(
    (error) => {
      if (!(error instanceof Refused && error.status === 404)) throw error;
      return call(api.POST("/api/v1/incidents", { body }));
    },
  );
  await keepIncident(info);
}

/** Takes a file's events into this device's outbox, making the incident first if it is missing. */
export async function importFile(file: Blob): Promise<{ incident: string; events: number }> {
  if (file.size > MAX_FILE_BYTES) throw new Error(t("This file is larger than 400 MiB."));
  const { incident, events, photos } = readTabletFile(new Uint8Array(await file.arrayBuffer()));
  await reopen(incident);
  await enqueue(
    events.map((event) => ({ ...toRelay(incident.id, event), unchecked: true })),
    Object.entries(photos).map(([id, text]) => ({
      id,
      incident: incident.id,
      jpeg: Uint8Array.from(atob(text), (character) => character.charCodeAt(0)).buffer,
    })),
  );
  return { incident: incident.id, events: events.length };
}

function toBase64(buffer: ArrayBuffer): string {
  let binary = "";
  for (let start = 0; start < buffer.byteLength; start += 0x4000) {
    binary += String.fromCharCode(...new Uint8Array(buffer.slice(start, start + 0x4000)));
  }
  return btoa(binary);
}
