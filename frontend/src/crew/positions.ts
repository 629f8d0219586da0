/** Tells the server where this device is. Positions are never queued: only the latest matters. */

import { signal } from "@preact/signals";
import { api, call, onVehicle, Unreachable } from "../api/client";
import type { Api } from "../api/types";
import { keepRunning } from "../sync/loop";
import { serverNow } from "../sync/serverClock";

const EVERY_MS = 3000;
/** A device that stands still may give no new fix until it is asked anew. */
const ASK_ANEW_MS = 15_000;
const LOST_MS = 45_000;

export type Report = "searching" | "denied" | "unsent" | "ignored" | "sent";

/** The latest that the server does not have. It moves the crew's own marker with no network. */
export const unsentFix = signal<{ lat: number; lon: number; position_at: string } | null>(null);

/** Gives the way to stop. */
export function reportPositions(vehicle: string, tell: (report: Report) => void): () => void {
  let unsent: GeolocationCoordinates | undefined;
  let [watch, askedAt, fixedAt] = [0, -Infinity, -Infinity];
  let isDenied = false;

  function ask(): void {
    navigator.geolocation.clearWatch(watch);
    askedAt = performance.now();
    watch = navigator.geolocation.watchPosition(
      ({ coords }) => {
        const isFirst = performance.now() - fixedAt > LOST_MS;
        [unsent, fixedAt, isDenied] = [coords, performance.now(), false];
        if (isFirst) loop.wake();
      },
      (error) => {
        isDenied = error.code === error.PERMISSION_DENIED;
        if (isDenied) tell("denied");
      },
      { enableHighAccuracy: true },
    );
  }

  const loop = keepRunning(async () => {
    const ageMs = performance.now() - fixedAt;
    if (Math.min(ageMs, performance.now() - askedAt) > ASK_ANEW_MS) ask();
    if (isDenied || ageMs > LOST_MS) return tell(isDenied ? "denied" : "searching");
    const fix = unsent;
    if (!fix) return;
    try {
      const { taken } = await send(vehicle, fix, ageMs);
      if (typeof taken !== "boolean") throw new Unreachable();
      if (unsent === fix) unsent = undefined;
      unsentFix.value = null;
      tell(taken ? "sent" : "ignored");
    } catch {
      const position_at = new Date(serverNow() - ageMs).toISOString();
      unsentFix.value = { lat: fix.latitude, lon: fix.longitude, position_at };
      tell("unsent");
    }
  }, EVERY_MS);

  return () => {
    loop.stop();
    unsentFix.value = null;
    navigator.geolocation.clearWatch(watch);
  };
}

/** Some devices say -1 or NaN for "unknown". */
const known = (value: number | null) => (value !== null && value >= 0 ? value : null);

function send(vehicle: string, fix: GeolocationCoordinates, ageMs: number) {
  const body: Api["Position"] = {
    lat: fix.latitude,
    lon: fix.longitude,
    age_s: ageMs / 1000,
    speed: known(fix.speed),
    bearing: known(fix.heading),
    accuracy_m: known(fix.accuracy),
  };
  return call(api.PUT("/api/v1/vehicles/{vehicle_id}/position", { ...onVehicle(vehicle), body }));
}
