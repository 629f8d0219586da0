/**
 * Alarms follow from the journal and the time, so every device has them, also with no network.
 * Only an acknowledgement is recorded. It names the alarm's key, and a new cause or another full
 * interval makes a new key: nothing is silenced for good.
 */

import type { Api } from "../api/types";
import { tourniquetsOn } from "./care";
import { type Fact, ofKind } from "./events";
import type { Victim } from "./fold";
import { isAtScene } from "./listing";
import type { Settings } from "./logbook";
import { perVictim } from "./perVictim";
import type { Replica } from "./replica";
import type { TagReport, TagReports } from "./tagReports";
import type { Mishap } from "./transportLog";
import { isWorse, type Vital } from "./worsening";

/** The most pressing first. */
const KINDS = [
  "vitals",
  "breakdown",
  "no_vehicle",
  "overload",
  "removed",
  "tourniquet",
  "conflict",
  "no_gateway",
  "silent",
  "taken",
  "waiting",
  "retriage",
  "unexpected",
  "faulty",
  "low_battery",
  "device",
] as const;

export interface Alarm {
  key: string;
  kind: (typeof KINDS)[number];
  sinceMs: number;
  victim?: Victim;
  device?: string;
  /** The wearable, of the victim's tags. */
  tag?: string | null;
  turns?: Turn[];
  mishap?: Mishap;
}

type Turn = { vital: Vital; before: number; now: number };

type Limit = Exclude<keyof Settings, "protocol">;

/** What is an alarm at once, or will be one when the time of its `limit` has passed. */
type Watch = Omit<Alarm, "key"> & { cause: string; limit?: Limit };

const watchesOf = perVictim((victim, standing): Watch[] => {
  const watches: Omit<Watch, "victim">[] = [];
  const { category, stage, heads } = victim;
  // Only a triage into the category that shows counts as a look: a batch scan that disagrees
  // has seen nobody, and must not silence anything.
  const look = ofKind(standing, "triaged").findLast(
    (e) => heads.includes(e.id) && e.data.category === category,
  );
  const triagedMs = Date.parse(look?.at ?? victim.found_at);
  const atScene = isAtScene(victim);
  if (victim.conflict) {
    watches.push({
      kind: "conflict",
      cause: `${heads.length}:${heads.at(-1)}`,
      sinceMs: triagedMs,
    });
  }
  if (category !== "black" && (atScene || stage === "transport")) {
    watches.push(...worsening(standing, victim.triaged_at ? triagedMs : -Infinity));
    for (const { id, at } of tourniquetsOn(victim.treatments).slice(0, 1)) {
      watches.push({
        kind: "tourniquet",
        cause: id,
        sinceMs: Date.parse(at),
        limit: "tourniquet_min",
      });
    }
  }
  if (category !== "black" && atScene) {
    const cause = look?.id ?? victim.id;
    watches.push({
      kind: "retriage",
      cause,
      sinceMs: triagedMs,
      limit: `retriage_${category}_min`,
    });
  }
  const firstRed = category === "red" && atScene && redSince(victim, standing);
  if (firstRed) {
    const sinceMs = Date.parse(firstRed.at);
    watches.push({ kind: "waiting", cause: firstRed.id, sinceMs, limit: "red_waiting_min" });
  }
  return watches.map((watch) => ({ ...watch, victim }));
});

/** Being found red once more does not restart the wait. */
function redSince(victim: Victim, standing: Fact[]): Fact | undefined {
  const triaged = ofKind(standing, "triaged");
  const redHead = triaged.findIndex(
    (e) => e.data.category === "red" && victim.heads.includes(e.id),
  );
  const lastOther = triaged.slice(0, redHead).findLastIndex((e) => e.data.category !== "red");
  return triaged[lastOther + 1];
}

/** A turn for the worse stands until that vital is better again, or someone triages anew. */
function worsening(standing: Fact[], triagedMs: number): Omit<Watch, "victim">[] {
  const last = new Map<Vital, number>();
  const turns = new Map<Vital, Turn & { id: string; atMs: number }>();
  for (const { id, at, data } of ofKind(standing, "measured")) {
    for (const [vital, now] of Object.entries(data) as [Vital, number][]) {
      const [before, turn] = [last.get(vital), turns.get(vital)];
      if (before !== undefined && isWorse(vital, before, now)) {
        turns.set(vital, { vital, before, now, id, atMs: Date.parse(at) });
      } else if (turn && !isWorse(vital, turn.before, now)) turns.delete(vital);
      last.set(vital, now);
    }
  }
  const unseen = [...turns.values()].filter((turn) => turn.atMs > triagedMs);
  const latest = unseen.toSorted((a, b) => a.atMs - b.atMs).at(-1);
  return latest ? [{ kind: "vitals", cause: latest.id, sinceMs: latest.atMs, turns: unseen }] : [];
}

/** A tag that leaves with its victim falls silent, and gateways matter only while one is here. */
function tagWatches(reports: TagReports, victims: readonly Victim[]): Watch[] {
  const watches: Watch[] = [];
  const watch = ({ id, at, data: { tag, condition } }: TagReport, victim?: Victim) => {
    if (condition === "paired" || !KINDS.includes(condition)) return;
    watches.push({ kind: condition, cause: id, sinceMs: Date.parse(at), victim, tag });
  };
  let needsGateway = false;
  for (const victim of victims) {
    const isHere = isAtScene(victim);
    for (const report of victim.tags.flatMap((tag) => reports.holding(tag))) {
      needsGateway ||= isHere && report.data.condition === "paired";
      if (isHere || report.data.condition !== "silent") watch(report, victim);
    }
  }
  if (needsGateway) for (const report of reports.holding(null)) watch(report);
  return watches;
}

function raised(watch: Watch, settings: Settings, nowMs: number): Alarm | undefined {
  const minutes = watch.limit && settings[watch.limit];
  if (minutes === 0) return undefined;
  const intervals = minutes ? Math.floor((nowMs - watch.sinceMs) / (minutes * 60_000)) : 1;
  if (intervals < 1) return undefined;
  return { ...watch, key: `${watch.kind}:${watch.cause}:${intervals}` };
}

export function alarmsOf(
  { replica, tagReports }: { replica: Replica; tagReports: TagReports },
  victims: readonly Victim[],
  devices: readonly Api["DeviceInfo"][],
  settings: Settings,
  nowMs: number,
  mishaps: readonly Mishap[] = [],
): Alarm[] {
  const alarms: Alarm[] = [];
  const consider = (watch: Watch) => {
    const alarm = raised(watch, settings, nowMs);
    if (alarm) alarms.push(alarm);
  };
  for (const victim of victims) watchesOf(replica, victim).forEach(consider);
  tagWatches(tagReports, victims).forEach(consider);
  for (const mishap of mishaps) {
    const { kind, entry } = mishap;
    const victim = kind === "unexpected" ? replica.victim(entry.data.tag) : undefined;
    consider({ kind, cause: entry.id, sinceMs: Date.parse(entry.at), victim, mishap });
  }
  // A program that posts now and then is not expected to check in.
  for (const device of devices.filter((d) => d.has_access && d.in_browser)) {
    const heard = device.synced_at ?? device.joined_at;
    consider({
      kind: "device",
      cause: `${device.id}:${heard}`,
      sinceMs: Date.parse(heard),
      limit: "device_silent_min",
      device: device.call_sign,
    });
  }
  const rank = (alarm: Alarm) => KINDS.indexOf(alarm.kind);
  return alarms.sort((a, b) => rank(a) - rank(b) || a.sinceMs - b.sinceMs);
}

/** A responder's victims are those of whom they recorded anything, and those handed to them. */
export function victimsOf(replica: Replica, author: string, takenOver: string[] = []): Victim[] {
  const handed = new Set(takenOver);
  return replica.victimsWith((event) => event.author === author || handed.has(event.victim));
}
