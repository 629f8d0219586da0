/** Small copies of everyone's photos, so that a face can be checked with no network. */

import { computed } from "@preact/signals";
import { Dexie, type EntityTable } from "dexie";
import { call, Refused, slowApi, Unreachable } from "../api/client";
import type { Replica } from "../domain/replica";
import { keepRunning } from "./loop";

const LOOK_AGAIN_MS = 60_000;

// A database of its own: writing here never locks the outbox, and nothing here is ever sent.
const cache = new Dexie("larrey-thumbnails") as Dexie & {
  thumbnails: EntityTable<{ id: string; jpeg: ArrayBuffer }, "id">;
};
cache.version(1).stores({ thumbnails: "id" });

export async function keptThumbnail(id: string): Promise<Blob | null> {
  const kept = await cache.thumbnails.get(id);
  return kept ? new Blob([kept.jpeg], { type: "image/jpeg" }) : null;
}

/** Fetches them as the journal names them, one at a time. Gives the way to stop. */
export function keepThumbnails(replica: Replica): () => void {
  const wanted = computed(() =>
    replica.victims.value
      .flatMap((victim) => victim.images)
      .filter((id) => replica.peek(id)?.seq !== undefined),
  );
  const loop = keepRunning(async (stopped) => {
    const kept = new Set(await cache.thumbnails.toCollection().primaryKeys());
    for (const id of wanted.value) {
      if (!kept.has(id) && !stopped.aborted) await fetchThumbnail(id);
    }
  }, LOOK_AGAIN_MS);
  const unsubscribe = computed(() => wanted.value.join()).subscribe(loop.wake);
  return () => {
    unsubscribe();
    loop.stop();
  };
}

async function fetchThumbnail(id: string): Promise<void> {
  try {
    const picture = await call(
      slowApi.GET("/api/v1/images/{image_id}/thumbnail", {
        params: { path: { image_id: id } },
        parseAs: "blob",
      }),
    );
    // A Wi-Fi portal's page would be kept for ever in the photo's place.
    if (picture.type !== "image/jpeg") throw new Unreachable();
    await cache.thumbnails.put({ id, jpeg: await picture.arrayBuffer() });
  } catch (error) {
    // One that the server no longer has must not keep the others waiting.
    if (!(error instanceof Refused && error.status === 404)) throw error;
  }
}
