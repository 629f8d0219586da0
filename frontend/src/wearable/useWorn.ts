import type { Api } from "../api/types";
import { useBoard } from "../sync/board";
import type { Subject } from "../victim/subject";
import { wearablesOf } from "./pairing";
import { type Led, ledOf, likeliestFirst, type Wearable } from "./state";

export interface Worn {
  id: string;
  led: Led;
  /** The last that was heard of it, if this device has heard anything. */
  wearable: Wearable | undefined;
  isLive: boolean;
  hasGateway: boolean;
}

/** The wearables on a victim. For a victim with none, no socket is opened. */
export function useWorn(subject: Subject): Worn[] {
  const { scene, tag } = subject;
  const ids = wearablesOf(subject);
  const board = useBoard<Api["Wearables"]>(
    ids.length > 0 ? `/ws/v1/incidents/${scene.id}/tags` : null,
  );
  const { tags = [], gateways = [] } = board.rows ?? {};
  // With the journal cut off, the category that the LED is compared with may be the old one.
  const link = scene.link.value === "live" ? board.link : "stale";
  const category = scene.replica.victim(tag)?.category ?? "white";
  return likeliestFirst(ids, tags).map((id) => {
    const taken = scene.tagReports.holds(id, "taken");
    const wearable = taken ? undefined : tags.find((one) => one.id === id);
    return {
      id,
      led: ledOf({ category, family: scene.replica.family(tag), taken, link, wearable }),
      wearable,
      isLive: link === "live",
      hasGateway: gateways.some(({ state }) => state === "listening"),
    };
  });
}
