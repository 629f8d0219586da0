import { afterEach, expect, test, vi } from "vitest";
import { MOST_TILES, tilesFor } from "./coverage";
import { project } from "./projection";
import { keepTiles, type MapInfo, MOST_BYTES, readTile } from "./tiles";

const SCENE = project({ lat: 52.27, lon: 10.52 });
const MAP = { bounds: [5, 47, 15, 55], min_zoom: 6, max_zoom: 15, tile_type: "mvt" } as MapInfo;
const { signal } = new AbortController();

const tileAt = (lat: number, lon: number) => {
  const { x, y } = project({ lat, lon });
  return `15/${Math.floor(x * 2 ** 15)}/${Math.floor(y * 2 ** 15)}`;
};

function serve(bytes: number, type = "application/vnd.mapbox-vector-tile") {
  const answer = vi.fn(
    async () => new Response(new Uint8Array(bytes), { headers: { "Content-Type": type } }),
  );
  vi.stubGlobal("fetch", answer);
  return answer;
}

/** The size of each tile as it is with no network, or null. */
function offline(map: MapInfo, tiles: string[]) {
  vi.stubGlobal("fetch", () => Promise.reject(new TypeError()));
  return Promise.all(
    tiles.map((tile) =>
      readTile(map, tile, signal).then(
        ({ byteLength }) => byteLength,
        () => null,
      ),
    ),
  );
}

afterEach(() => vi.unstubAllGlobals());

test("two kilometres around the scene are kept, and the length of a route", () => {
  const route = [SCENE, project({ lat: 52.27, lon: 10.8 })];
  expect(tilesFor(MAP, SCENE)).toContain(tileAt(52.287, 10.52));
  expect(tilesFor(MAP, SCENE)).not.toContain(tileAt(52.27, 10.7));
  expect(tilesFor(MAP, SCENE, route)).toContain(tileAt(52.27, 10.7));
});

test("nothing is asked for off the map, and a very long route leaves room for the scene", () => {
  const tiles = tilesFor(MAP, SCENE, [project({ lat: 47, lon: 5 }), SCENE]);
  expect([tiles.length, tiles.includes(tileAt(52.27, 10.52))]).toEqual([MOST_TILES, true]);
  expect(tilesFor(MAP, project({ lat: -30, lon: 140 }))).toEqual([]);
});

test("a new map replaces the old, whose tiles serve until it has", async () => {
  const [old, fresh] = ["old", "fresh"].map((version) => ({ ...MAP, version }));
  const fetched = serve(1);
  await keepTiles(old, ["a", "b"], signal);
  await keepTiles(old, ["a", "b"], signal);
  expect(fetched).toHaveBeenCalledTimes(2);
  expect(await offline(fresh, ["a", "b"])).toEqual([1, 1]);
  expect(await offline({ ...fresh, tile_type: "png" }, ["a"])).toEqual([null]);

  serve(2);
  await keepTiles(fresh, ["a"], signal);
  expect(await offline(fresh, ["a", "b"])).toEqual([2, null]);
});

test("the budget goes to the first tiles of the present place", async () => {
  const [map, third] = [{ ...MAP, version: "large" }, MOST_BYTES / 3];
  serve(third);
  await keepTiles(map, ["earlier"], signal);
  await keepTiles(map, ["a", "b", "c", "d"], signal);
  expect(await offline(map, ["earlier", "a", "b", "c", "d"])).toEqual([
    null,
    third,
    third,
    third,
    null,
  ]);
});

test("a Wi-Fi portal's page is not kept as a tile", async () => {
  const map = { ...MAP, version: "portal" };
  serve(9, "text/html");
  await expect(keepTiles(map, ["z"], signal)).rejects.toThrow();
  expect(await offline(map, ["z"])).toEqual([null]);
});
