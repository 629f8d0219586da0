/** Reading codes from the camera. */

import { BarcodeDetector, prepareZXingModule } from "barcode-detector/ponyfill";
import wasm from "zxing-wasm/reader/zxing_reader.wasm?url";

// Left alone, the library fetches this file from a CDN.
prepareZXingModule({ overrides: { locateFile: () => wasm } });

const FORMATS = [
  "qr_code",
  "data_matrix",
  "aztec",
  "pdf417",
  "code_128",
  "code_39",
  "code_93",
  "codabar",
  "itf",
  "ean_13",
  "ean_8",
] as const;

/** Starting a camera takes a second, so it stays on while a victim is triaged. */
const KEEP_WARM_MS = 30_000;

let detector: BarcodeDetector | undefined;
let stream: Promise<MediaStream> | undefined;
let shutOff: ReturnType<typeof setTimeout> | undefined;

export async function acquireCamera(): Promise<MediaStream> {
  clearTimeout(shutOff);
  const warm = await stream?.catch(() => undefined);
  if (warm?.active) return warm;
  stream = navigator.mediaDevices.getUserMedia({
    video: { facingMode: "environment", width: { ideal: 1280 }, height: { ideal: 720 } },
  });
  return stream;
}

export function releaseCamera(): void {
  clearTimeout(shutOff);
  shutOff = setTimeout(async () => {
    for (const track of (await stream?.catch(() => undefined))?.getTracks() ?? []) track.stop();
  }, KEEP_WARM_MS);
}

/** Of several codes in view, the one that is aimed at: the nearest to the centre. */
export async function readCode(video: HTMLVideoElement): Promise<string | undefined> {
  detector ??= new BarcodeDetector({ formats: [...FORMATS] });
  const offCentre = ({ x, y, width, height }: DOMRectReadOnly) =>
    Math.hypot(x + width / 2 - video.videoWidth / 2, y + height / 2 - video.videoHeight / 2);
  const codes = await detector.detect(video);
  return codes.sort((a, b) => offCentre(a.boundingBox) - offCentre(b.boundingBox))[0]?.rawValue;
}

const FRAMES_UNTIL_GONE = 12;
let held: { code: string; framesWithout: number } | undefined;

/**
 * Whether a frame's code is a new sighting. One that stays in view counts once, also across a
 * triage. Frames are counted and not seconds, since no frames are read while a victim is open.
 */
export function isNewSighting(code: string | undefined): code is string {
  if (code === undefined) {
    if (held && ++held.framesWithout >= FRAMES_UNTIL_GONE) held = undefined;
    return false;
  }
  const isNew = code !== held?.code;
  held = { code, framesWithout: 0 };
  return isNew;
}
