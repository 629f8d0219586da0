/**
 * A victim's events as the texts of QR codes: `LRY1:INCIDENT:DIGEST:NUMBER:COUNT:PIECE`.
 * The pieces are deflated JSON in base 32, which a QR code packs tightly and any scanner can type.
 * The digest tells one handover from another, and a whole one from a damaged one.
 */

import * as v from "valibot";
import { t } from "../i18n";
import type { Fact } from "./events";
import { fold } from "./fold";
import { Carried } from "./tabletFile";

/** About 70 modules a side, which a cheap camera still reads off a phone. */
const PIECE_LENGTH = 400;
const MOST_FRAMES = 60;
const MOST_BYTES = 2 ** 20;
const MOST_AT_ONCE = 8;
const BASE_32 = "ABCDEFGHIJKLMNOPQRSTUVWXYZ234567";
const FRAME = /^LRY1:([0-9A-F]{8}):([A-Z2-7]{16}):([1-9]\d{0,5}):([1-9]\d{0,5}):([A-Z2-7]+)$/;

const Handover = v.object({
  incident: v.string(),
  tag: v.string(),
  events: v.pipe(
    v.array(Carried),
    v.everyItem((event) => event.victim !== null && event.kind !== "photographed"),
  ),
});
export type Handover = v.InferOutput<typeof Handover>;

export interface Progress {
  digest: string;
  /** For each code, whether it has been read. */
  read: boolean[];
}

export const isFrame = (text: string): boolean => /^LRY\d+:/.test(text);

const tooLarge = () =>
  new Error(t("This record is too large for QR codes. Save the incident as a file instead."));
const damaged = () => new Error(t("This handover is damaged. Have it shown again."));
const foreign = () => new Error(t("This handover is from another incident."));
const shortId = (incident: string) => incident.slice(0, 8).toUpperCase();

export async function writeFrames(handover: Handover): Promise<string[]> {
  const json = new Blob([JSON.stringify(handover)]);
  if (json.size > MOST_BYTES) throw tooLarge();
  const deflated = new Response(json.stream().pipeThrough(new CompressionStream("deflate")));
  const text = toBase32(new Uint8Array(await deflated.arrayBuffer()));
  const count = Math.ceil(text.length / PIECE_LENGTH);
  if (count > MOST_FRAMES) throw tooLarge();
  const head = `LRY1:${shortId(handover.incident)}:${await digestOf(text)}`;
  const length = Math.ceil(text.length / count);
  return Array.from({ length: count }, (_, index) => {
    const piece = text.slice(index * length, (index + 1) * length);
    return `${head}:${index + 1}:${count}:${piece}`;
  });
}

/** Gathers frames in any order, of several handovers at once. Its errors are for a person. */
export class Collector {
  #pieces = new Map<string, (string | undefined)[]>();

  constructor(readonly incident: string) {}

  add(frame: string): Progress {
    if (!frame.startsWith("LRY1:")) {
      throw new Error(t("This handover is from a newer version of Larrey. Update this device."));
    }
    const [, incident, digest, number, count, piece] = FRAME.exec(frame) ?? [];
    if (!digest || !piece || Number(number) > Number(count)) throw damaged();
    if (incident !== shortId(this.incident)) throw foreign();
    if (Number(count) > MOST_FRAMES || piece.length > PIECE_LENGTH) throw tooLarge();
    const known = this.#pieces.get(digest);
    const pieces = Array.from({ length: Number(count) }, (_, index) => known?.[index]);
    pieces[Number(number) - 1] = piece;
    this.#pieces.delete(digest);
    this.#pieces = new Map([...this.#pieces, [digest, pieces] as const].slice(-MOST_AT_ONCE));
    return { digest, read: pieces.map(Boolean) };
  }

  /** Once every code is read. Whole or damaged, its pieces are then forgotten. */
  async take(digest: string): Promise<Handover> {
    const text = this.#pieces.get(digest)?.join("") ?? "";
    this.#pieces.delete(digest);
    if ((await digestOf(text)) !== digest) throw damaged();
    const handover = parse(await inflate(fromBase32(text)));
    if (handover.incident !== this.incident) throw foreign();
    return handover;
  }
}

function parse(json: string): Handover {
  try {
    const handover = v.parse(Handover, JSON.parse(json));
    // Once in the outbox, an event that breaks the fold would break it at every start.
    const victims = fold(handover.events as unknown as Fact[]);
    // A category that this version does not know would show as "not triaged".
    const isKnown = victims.every(
      (victim) => victim.heads.length === 0 || victim.category !== "white",
    );
    if (isKnown && victims.some((victim) => victim.tags.includes(handover.tag))) return handover;
  } catch {
    // Whichever part is wrong, the remedy is the same.
  }
  throw damaged();
}

/** Stops at the limit: a few kilobytes can inflate to many megabytes. */
async function inflate(bytes: Uint8Array<ArrayBuffer>): Promise<string> {
  const reader = new Blob([bytes])
    .stream()
    .pipeThrough(new DecompressionStream("deflate"))
    .getReader();
  const chunks: Uint8Array<ArrayBuffer>[] = [];
  for (let size = 0; size <= MOST_BYTES; ) {
    const { value } = await reader.read().catch(() => Promise.reject(damaged()));
    if (!value) return new Blob(chunks).text();
    chunks.push(value);
    size += value.length;
  }
  throw tooLarge();
}

async function digestOf(text: string): Promise<string> {
  const hash = await crypto.subtle.digest("SHA-256", new TextEncoder().encode(text));
  return toBase32(new Uint8Array(hash, 0, 10));
}

const bits = (value: number, width: number) => value.toString(2).padStart(width, "0");

function toBase32(bytes: Uint8Array): string {
  return Array.from(bytes, (byte) => bits(byte, 8))
    .join("")
    .replace(/.{1,5}/g, (five) => BASE_32.charAt(Number.parseInt(five.padEnd(5, "0"), 2)));
}

function fromBase32(text: string): Uint8Array<ArrayBuffer> {
  const stream = text.replace(/./g, (character) => bits(BASE_32.indexOf(character), 5));
  return Uint8Array.from(stream.match(/.{8}/g) ?? [], (eight) => Number.parseInt(eight, 2));
}
