/** Sends a map in pieces, since an extract is larger than a request may be. */

import { call, slowApi, Unreachable } from "../api/client";
import type { Api } from "../api/types";

const PIECE_BYTES = 8 * 2 ** 20;
const [TRIES, PAUSE_MS] = [5, 3000];

export async function uploadMap(file: File, onSent: (bytes: number) => void): Promise<void> {
  const id = crypto.randomUUID();
  let offset = 0;
  do {
    onSent(offset);
    const form = new FormData();
    form.set("id", id);
    form.set("offset", String(offset));
    form.set("size", String(file.size));
    form.set("file", file.slice(offset, offset + PIECE_BYTES), file.name);
    await send(form as unknown as Api["MapUpload"]);
    offset += PIECE_BYTES;
  } while (offset < file.size);
}

/** A gap in the Wi-Fi must not cost the pieces that have arrived. */
async function send(body: Api["MapUpload"], tries = TRIES): Promise<void> {
  try {
    await call(slowApi.POST("/api/v1/map/import", { body }));
  } catch (error) {
    if (!(error instanceof Unreachable) || tries === 1) throw error;
    await new Promise((go) => setTimeout(go, PAUSE_MS));
    await send(body, tries - 1);
  }
}
