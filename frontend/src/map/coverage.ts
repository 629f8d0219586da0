/** Which tiles a device keeps, so that its map works with no network. */

import type { Api } from "../api/types";
import type { Position } from "../ui/position";
import { legsOf } from "./polyline";
import { between, metresBetween, type Point, project, worldM } from "./projection";

const AROUND_SCENE_M = 2000;
const BESIDE_ROUTE_M = 300;
export const MOST_TILES = 1000;
/** A map with more detail than this is enlarged instead. */
const DEEPEST = 16;

type Extent = Pick<Api["MapInfo"], "bounds" | "min_zoom" | "max_zoom">;

/** North-west and south-east. */
export function cornersOf({ bounds }: Extent): [Position, Position] {
  const [west = 0, south = 0, east = 0, north = 0] = bounds;
  return [
    { lat: north, lon: west },
    { lat: south, lon: east },
  ];
}

function* samplesOf(route: readonly Point[]): Generator<Point> {
  for (const [a, b] of legsOf(route)) {
    const steps = Math.min(Math.ceil(metresBetween(a, b) / BESIDE_ROUTE_M), MOST_TILES);
    for (let step = 0; step <= steps; step++) yield between(a, b, step / (steps || 1));
  }
}

/** As "z/x/y", the most needed first: the spot itself, the route, then the surroundings. */
export function tilesFor(map: Extent, scene: Point, route: readonly Point[] = []): string[] {
  const [first, last] = cornersOf(map).map(project) as [Point, Point];
  const tiles = new Set<string>();

  function cover(at: Point, metres: number, inTiles = 0): void {
    for (let zoom = map.min_zoom; zoom <= Math.min(map.max_zoom, DEEPEST); zoom++) {
      const reach = Math.max(metres / worldM(at), inTiles / 2 ** zoom);
      const index = (place: number) => Math.floor(place * 2 ** zoom);
      const from = (axis: keyof Point) => Math.max(index(at[axis] - reach), index(first[axis]));
      const to = (axis: keyof Point) => Math.min(index(at[axis] + reach), index(last[axis]));
      for (let x = from("x"); x <= to("x"); x++) {
        for (let y = from("y"); y <= to("y") && tiles.size < MOST_TILES; y++) {
          tiles.add(`${zoom}/${x}/${y}`);
        }
      }
    }
  }
  cover(scene, BESIDE_ROUTE_M);
  for (const at of samplesOf(route)) cover(at, BESIDE_ROUTE_M);
  // At least a tile to each side, or a map that is zoomed out would not fill the screen.
  cover(scene, AROUND_SCENE_M, 1);
  return [...tiles];
}
