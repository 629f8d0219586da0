import { Check, CircleHelp, Hourglass, RefreshCw, TriangleAlert } from "lucide-preact";
import { api, call, inIncident } from "../api/client";
import type { Api } from "../api/types";
import { t } from "../i18n";
import type { Scene } from "../sync/scene";
import { isAmong } from "../sync/session";
import { duration } from "../ui/time";
import { useLoaded } from "../ui/useLoaded";

export type Peer = Api["Peer"];

export const ROUTE = "/api/v1/incidents/{incident_id}/uplink";

/** As `MOST_DELAY` in incidents/clock.py. */
const CLOCKS_AGREE_S = 30;

export function useLinks(scene: Scene, everyMs: number) {
  return useLoaded(async () => {
    if (isAmong("OVERSEERS")) return call(api.GET(ROUTE, inIncident(scene.id)));
  }, everyMs);
}

/** `stale`: our own server does not answer, so this is only the last that was known. */
export function stateOf(peer: Peer, stale: boolean) {
  if (stale) return [CircleHelp, t("Unknown")] as const;
  if (peer.state === "cut") return [TriangleAlert, t("Not getting through")] as const;
  if (peer.state === "connecting") return [Hourglass, t("Connecting")] as const;
  if (peer.anonymised) return [TriangleAlert, t("Anonymised there")] as const;
  if (peer.state === "catching_up") return [RefreshCw, t("Catching up")] as const;
  if (peer.refused > 0) return [TriangleAlert, t("Linked, with gaps")] as const;
  return [Check, t("Up to date")] as const;
}

/** What a commander must know, even while everything gets through. */
export function warningsOf(peer: Peer): string[] {
  const offsetS = Math.abs(peer.clock_offset_s);
  return [
    peer.printed_twice.length > 0 &&
      t(
        "Two servers have printed the tags {ranges}. Two people with one ID count as one victim: put one set away, and check those in use.",
        { ranges: peer.printed_twice.slice(0, 5).join(", ") },
      ),
    peer.anonymised && t("The incident was anonymised there. Nothing more comes from there."),
    peer.closed && !peer.anonymised && t("The incident is closed there."),
    peer.refused > 0 && t("Entries that one side refused: {count}.", { count: peer.refused }),
    offsetS > CLOCKS_AGREE_S &&
      t(
        "The two servers' clocks differ by {duration}. Set the wrong one, or a correction may lose against an older entry.",
        {
          duration: duration(offsetS * 1000),
        },
      ),
  ].filter((warning) => warning !== false);
}

export const waitingText = (events: number, photos: number): string =>
  t("Entries: {events} · Photos: {photos}", { events, photos });
