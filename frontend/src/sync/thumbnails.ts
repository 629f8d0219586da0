/** Small copies of everyone's photos, so that a face can be checked with no network. */

import { computed } from "@preact/signals";
import { Dexie, type EntityTable } from "dexie";
import { call, Refused, slowApi, Unreachable } from "../api/client";
import { ofKind } from "../domain/events";
import { keepRunning } from "./loop";
import type { Scene } from "./scene";

const LOOK_AGAIN_MS = 60_000;

// A database of its own: writing here never locks the outbox, and nothing here is ever sent.
const cache = new Dexie("larrey-thumbnails") as Dexie & {
  thumbnails: EntityTable<{ id: string; incident: string; jpeg: ArrayBuffer }, "id">;
};
cache.version(1).stores({ thumbnails: "id, incident" });

export async function keptThumbnail(id: string): Promise<Blob | null> {
  const kept = await cache.thumbnails.get(id);
  return kept ? new Blob([kept.jpeg], { type: "image/jpeg" }) : null;
}

export async function forgetThumbnails({ except }: { except: string[] }): Promise<void> {
  await cache.thumbnails.where("incident").noneOf(except).delete();
}

/** Fetches them as the journal names them, one at a time. Gives the way to stop. */
export function keepThumbnails({ id: incident, info, replica }: Scene): () => void {
  // From the events, since asking every victim would fold them all as the app starts.
  const wanted = computed(() =>
    ofKind(info.value?.closed_at ? [] : replica.all(), "photographed")
      .filter((event) => event.seq !== undefined)
      .map((event) => event.id),
  );
  const loop = keepRunning(async (stopped) => {
    const isNeeded = () => !stopped.aborted && !info.peek()?.closed_at;
    const kept = new Set(await cache.thumbnails.toCollection().primaryKeys());
    for (const id of wanted.value) {
      const jpeg = !kept.has(id) && isNeeded() && (await fetchThumbnail(id));
      // Asked again, or one that was under way would outlast the clearing of the device.
      if (jpeg && isNeeded()) await cache.thumbnails.put({ id, incident, jpeg });
    }
  }, LOOK_AGAIN_MS);
  const unsubscribe = computed(() => wanted.value.join()).subscribe(loop.wake);
  return () => {
    unsubscribe();
    loop.stop();
  };
}

async function fetchThumbnail(id: string): Promise<ArrayBuffer | null> {
  try {
    const picture = await call(
      slowApi.GET("/api/v1/images/{image_id}/thumbnail", {
        params: { path: { image_id: id } },
        parseAs: "blob",
      }),
    );
    // A Wi-Fi portal's page would be kept for ever in the photo's place.
    if (picture.type !== "image/jpeg") throw new Unreachable();
    return await picture.arrayBuffer();
  } catch (error) {
    // One that the server no longer has must not keep the others waiting.
    if (!(error instanceof Refused && error.status === 404)) throw error;
    return null;
  }
}
