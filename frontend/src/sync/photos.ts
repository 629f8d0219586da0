import { t } from "../i18n";
import { db, transact } from "./db";
import { record } from "./record";
import type { Scene } from "./scene";

const LONGEST_EDGE = 1600;

/** Keeps a small upright copy. Drawing it anew also leaves the file's position data behind. */
export async function addPhoto(scene: Scene, tag: string, file: Blob): Promise<void> {
  const bitmap = await createImageBitmap(file).catch(() => {
    throw new Error(t("This file is not a picture that the browser can read."));
  });
  const scale = Math.min(1, LONGEST_EDGE / Math.max(bitmap.width, bitmap.height));
  const canvas = new OffscreenCanvas(
    Math.ceil(bitmap.width * scale),
    Math.ceil(bitmap.height * scale),
  );
  canvas.getContext("2d")?.drawImage(bitmap, 0, 0, canvas.width, canvas.height);
  bitmap.close();
  const jpeg = await canvas.convertToBlob({ type: "image/jpeg", quality: 0.85 });
  await record(scene, tag, [{ kind: "photographed", data: {} }], {
    jpeg: await jpeg.arrayBuffer(),
  });
}

/** The photo, if this device took it. */
export async function keptPhoto(id: string): Promise<Blob | null> {
  const photo = await transact("r", () => db.photos.get(id));
  return photo ? new Blob([photo.jpeg], { type: "image/jpeg" }) : null;
}
