/**
 * This device as a gateway for the tags that its user has chosen. It keeps them up while they are
 * near, since the triage that the LED must show comes after the pairing, on another screen.
 */

import { api, call, Refused } from "../api/client";
import { t } from "../i18n";
import { keepRunning, type Loop } from "../sync/loop";
import { type Connection, chooseDevice, type Device, visit } from "./bluetooth";
import { deliver } from "./delivery";
import type { Wearable } from "./state";

const ASK_EVERY_MS = 1500;
/** A browser hears no advertisements, so a press is found only by a visit. */
const VISIT_EVERY_MS = 15_000;
const GIVE_UP_MS = 120_000;
/** A phone holds only a few connections and attempts at once. */
const MOST_KEPT = 3;

interface Kept {
  device: Device;
  reachedAt: number;
  visiting?: Promise<void>;
}

/** By the tag's number, the latest choice last. */
const kept = new Map<number, Kept>();
let loop: Loop | undefined;

/** Has the user pick a tag, and finds out which it is. Undefined if they pick none. */
export async function chooseTag(): Promise<Wearable | undefined> {
  const device = await chooseDevice();
  if (!device) return undefined;
  // The browser gives the same object again, and two visits would cut each other off.
  for (const [number, tag] of kept) {
    if (tag.device !== device) continue;
    kept.delete(number);
    await tag.visiting?.catch(() => {});
  }
  const wearable = await visit(device, identify);
  kept.set(wearable.number, { device, reachedAt: performance.now() });
  for (const number of [...kept.keys()].slice(0, -MOST_KEPT)) kept.delete(number);
  loop ??= keepRunning(keepUp, ASK_EVERY_MS);
  return wearable;
}

export async function updateNow({ id, number }: Wearable): Promise<void> {
  if (!kept.has(number)) {
    const chosen = await chooseTag();
    if (chosen && chosen.number !== number) {
      throw new Error(t("That is tag {chosen}. Choose {tag}.", { chosen: chosen.id, tag: id }));
    }
  }
  const tag = kept.get(number);
  if (tag) await update(number, tag);
}

async function identify(tag: Connection): Promise<Wearable> {
  const frames = await tag.status();
  const body = { frame: frames[0] ?? "" };
  try {
    const wearable = await call(api.POST("/api/v1/tags/identify", { body }));
    await report(frames.toReversed());
    return wearable;
  } catch (error) {
    if (!(error instanceof Refused && error.status === 404)) throw error;
    throw new Error(t("This tag was not made on this server. Its QR code still works as an ID."));
  }
}

async function keepUp(): Promise<void> {
  for (const [number, { reachedAt }] of kept) {
    if (performance.now() - reachedAt > GIVE_UP_MS) kept.delete(number);
  }
  if (kept.size === 0) {
    loop?.stop();
    loop = undefined;
    return;
  }
  const { waiting } = await report([]);
  const isDue = ([number, { reachedAt }]: [number, Kept]) =>
    waiting.includes(number) || performance.now() - reachedAt > VISIT_EVERY_MS;
  // Not awaited: a tag that was left behind must not delay the one at hand. If one is not
  // reached, its victim's page goes on saying so.
  for (const [number, tag] of [...kept].filter(isDue)) update(number, tag).catch(() => {});
}

function update(number: number, tag: Kept): Promise<void> {
  const commandFor = async (challenge: string) =>
    (await call(api.POST("/api/v1/tags/commands", { body: { number, challenge } }))).command;
  tag.visiting ??= visit(tag.device, async (connection) => {
    tag.reachedAt = performance.now();
    await deliver(connection, { report, commandFor });
  }).finally(() => (tag.visiting = undefined));
  return tag.visiting;
}

function report(heard: string[]) {
  const at = new Date().toISOString();
  const body = { sent_at: at, frames: heard.map((frame) => ({ frame, at })) };
  return call(api.POST("/api/v1/tags/reports", { body }));
}
