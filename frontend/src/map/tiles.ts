/** The server's map, and the part of it that this device keeps. */

import { Dexie, type EntityTable } from "dexie";
import { api, call, Unreachable } from "../api/client";
import type { Api } from "../api/types";
import { waiting } from "../sync/outbox";
import { remembered } from "../sync/remembered";

export const MOST_BYTES = 30 * 2 ** 20;
const TIMEOUT_MS = 20_000;
const GIVE_WAY_MS = 2000;

export type MapInfo = Api["MapInfo"];

/** A tile that the map does not have is kept too, with no content. */
type Kept = { tile: string; version: string; kind: string; bytes: number; content: ArrayBuffer };

// A database of its own: writing here never locks the outbox.
const cache = new Dexie("larrey-tiles") as Dexie & { tiles: EntityTable<Kept, "tile"> };
cache.version(1).stores({ tiles: "tile, [tile+version+bytes]" });

export const mapInfo = remembered<MapInfo | null>("map", null);

export async function refreshMapInfo(): Promise<void> {
  const { map } = await call(api.GET("/api/v1/map"));
  if (map === undefined) throw new Unreachable();
  if (JSON.stringify(map) !== JSON.stringify(mapInfo.peek())) mapInfo.value = map;
}

const kindOf = (map: MapInfo) => `${map.tile_type} ${map.tile_schema}`;

/** Safari has `AbortSignal.any` only from 17.4. */
function untilTimeout(stopped: AbortSignal): AbortSignal {
  stopped.throwIfAborted();
  const either = new AbortController();
  stopped.addEventListener("abort", () => either.abort(stopped.reason), { signal: either.signal });
  setTimeout(() => either.abort(), TIMEOUT_MS);
  return either.signal;
}

async function fetched(
  map: MapInfo,
  tile: string,
  stopped: AbortSignal,
  priority: RequestPriority,
) {
  const signal = untilTimeout(stopped);
  const answer = await fetch(`/api/v1/map/tiles/${map.version}/${tile}`, { signal, priority });
  // A Wi-Fi portal's page would be kept for ever in the tile's place.
  const isTile = answer.headers.get("Content-Type")?.match(/^image\/|vector-tile/);
  if (!answer.ok || answer.redirected || !(isTile || answer.status === 204))
    throw new Unreachable();
  return answer.arrayBuffer();
}

/** From this device or the server. With no network, an older map's tile is better than none. */
export async function readTile(map: MapInfo, tile: string, stopped: AbortSignal) {
  const kept = await cache.tiles.get(tile).catch(() => undefined);
  if (kept?.version === map.version) return kept.content;
  return fetched(map, tile, stopped, "auto").catch((error) => {
    if (kept?.kind === kindOf(map)) return kept.content;
    throw error;
  });
}

/** Read from the index, so that no tile is loaded. */
async function inventory() {
  const keys: unknown = await cache.tiles.orderBy("[tile+version+bytes]").keys();
  const rows = keys as [string, string, number][];
  return new Map(rows.map(([tile, version, bytes]) => [tile, { version, bytes }]));
}

/** One at a time and behind everything else, until the budget is spent. */
export async function keepTiles(map: MapInfo, wanted: string[], stopped: AbortSignal) {
  const held = await inventory();
  let room = MOST_BYTES;
  for (const tile of wanted) {
    let kept = held.get(tile);
    if (kept?.version !== map.version) {
      // Not until they are sent, since one that the server turns away can wait for ever.
      if (waiting.peek().length > 0) await new Promise((go) => setTimeout(go, GIVE_WAY_MS));
      const content = await fetched(map, tile, stopped, "low");
      kept = { version: map.version, bytes: content.byteLength };
      if (kept.bytes <= room) await cache.tiles.put({ tile, kind: kindOf(map), content, ...kept });
    }
    if (kept.bytes > room) break;
    room -= kept.bytes;
    held.delete(tile);
  }
  // Those of earlier places stay while there is room for them.
  const spare = [...held].filter(
    ([, kept]) => kept.version !== map.version || (room -= kept.bytes) < 0,
  );
  await cache.tiles.bulkDelete(spare.map(([tile]) => tile));
}
