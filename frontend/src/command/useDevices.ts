import { api, call, inIncident } from "../api/client";
import type { Scene } from "../sync/scene";
import { isAmong } from "../sync/session";
import { useLoaded } from "../ui/useLoaded";

export function useDevices(scene: Scene, everyMs: number) {
  return useLoaded(async () => {
    if (!isAmong("OFFICERS")) return undefined;
    const route = "/api/v1/incidents/{incident_id}/devices";
    return (await call(api.GET(route, inIncident(scene.id)))).devices;
  }, everyMs);
}
