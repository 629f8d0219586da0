import { useEffect } from "preact/hooks";
import { keepRunning } from "../sync/loop";
import type { Position } from "../ui/position";
import { tilesFor } from "./coverage";
import { decoded } from "./polyline";
import { project } from "./projection";
import { keepTiles, mapInfo, refreshMapInfo } from "./tiles";

const LOOK_AGAIN_MS = 60_000;

/** Learns of the server's map, and keeps what lies around `place` and along a route's `path`. */
export function useKeptMap(place: Position | null, path = ""): void {
  // To a few hundred metres, so that a place which moves does not start it over at every step.
  const rough = place && [place.lat, place.lon].map((degrees) => Math.round(degrees * 200)).join();
  useEffect(
    () =>
      keepRunning(async (stopped) => {
        await refreshMapInfo();
        const map = mapInfo.peek();
        if (map && place)
          await keepTiles(map, tilesFor(map, project(place), decoded(path)), stopped);
      }, LOOK_AGAIN_MS).stop,
    [rough, path],
  );
}
