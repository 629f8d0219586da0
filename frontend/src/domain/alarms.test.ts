import { expect, test } from "vitest";
import { alarmsOf, victimsOf } from "./alarms";
import { curve } from "./curve";
import type { Fact } from "./events";
import { DEFAULTS } from "./logbook";
import { Replica } from "./replica";
import { type TagReport, TagReports } from "./tagReports";
import { isWorse } from "./worsening";

const minute = (n: number) => Date.parse("2026-10-25T00:30:00Z") + n * 60_000;
const at = (n: number) => new Date(minute(n)).toISOString();
const event = (id: string, n: number, kind: string, data: object, victim = "A") =>
  ({ id, at: at(n), kind, data, victim, author: `by ${id}` }) as Fact;
const triaged = (id: string, n: number, category: string, ...replaces: string[]) =>
  event(id, n, "triaged", { category, replaces });

function replicaOf(events: Fact[]) {
  const replica = new Replica();
  replica.put(events);
  return replica;
}
function keys(events: Fact[], n: number, settings = {}, devices = []) {
  const replica = replicaOf(events);
  const all = { ...DEFAULTS, ...settings };
  const known = { replica, tagReports: new TagReports() };
  return alarmsOf(known, replica.victims.value, devices, all, minute(n)).map((a) => a.key);
}

test("re-triage falls due by category, and again after each further interval", () => {
  const yellow = [triaged("y", 0, "yellow")];
  expect(keys(yellow, 29.9)).toEqual([]);
  expect(keys(yellow, 30)).toEqual(["retriage:y:1"]);
  expect(keys(yellow, 60)).toEqual(["retriage:y:2"]);
  expect(keys(yellow, 60, { retriage_yellow_min: 0 })).toEqual([]);
  expect(keys([event("r", 0, "registered", {})], 5)).toEqual(["retriage:A:1"]);
  expect(keys([triaged("b", 0, "black")], 999)).toEqual([]);
});

test("a red's wait counts from turning red, through re-triage, until transport", () => {
  const red = [
    triaged("y", 0, "yellow"),
    triaged("r", 5, "red", "y"),
    triaged("s", 30, "red", "r"),
  ];
  expect(keys(red, 34)).toEqual([]);
  expect(keys(red, 35)).toEqual(["waiting:r:1"]);
  expect(keys([...red, event("m", 36, "moved", { stage: "transport" })], 99)).toEqual([]);
});

test("a tourniquet's time runs on in transport, until it is released", () => {
  const on = [
    event("t", 10, "treated", { measure: "tourniquet", minutes_ago: 10 }),
    event("m", 11, "moved", { stage: "transport" }),
  ];
  expect(keys(on, 59)).toEqual([]);
  expect(keys(on, 60)).toEqual(["tourniquet:t:1"]);
  expect(keys([...on, event("u", 50, "treated", { measure: "tourniquet_released" })], 60)).toEqual(
    [],
  );
});

test("a further opinion in a conflict is a new alarm", () => {
  const conflict = [triaged("a", 0, "green"), triaged("b", 1, "yellow")];
  expect(keys(conflict, 2)).toEqual(["conflict:2:b:1"]);
  expect(keys([...conflict, triaged("c", -1, "red")], 2)).toEqual(["conflict:3:b:1"]);
});

test("worsening stands until the vital recovers, a new triage, or a retraction", () => {
  const worse = [
    triaged("y", 0, "yellow"),
    event("m", 1, "measured", { spo2: 97 }),
    event("n", 2, "measured", { spo2: 90 }),
    event("o", 3, "measured", { spo2: 90 }),
  ];
  expect(keys(worse, 4)).toEqual(["vitals:n:1"]);
  expect(keys([...worse, event("p", 4, "measured", { spo2: 96 })], 4)).toEqual([]);
  expect(keys([...worse, triaged("g", 4, "green")], 30)).toEqual([
    "vitals:n:1",
    "conflict:2:g:1",
    "retriage:y:1",
  ]);
  expect(keys([...worse, triaged("r", 4, "red", "y")], 4)).toEqual([]);
  expect(keys([...worse, event("x", 4, "retracted", { event: "m" })], 4)).toEqual([]);
});

test.each([
  ["resp_rate", 34, 0, true],
  ["resp_rate", 18, 22, true],
  ["resp_rate", 30, 18, false],
  ["heart_rate", 85, 100, false],
  ["heart_rate", 125, 135, true],
  ["spo2", 90, 80, true],
  ["systolic", 230, 150, false],
  ["gcs", 15, 14, false],
  ["gcs", 15, 13, true],
] as const)("%s from %d to %d is worse: %s", (vital, before, now, worse) => {
  expect(isWorse(vital, before, now)).toBe(worse);
});

test("only a browser that still has access is missed", () => {
  const device = {
    id: "d",
    has_access: true,
    in_browser: true,
    joined_at: at(0),
    synced_at: at(1),
  };
  const others = [
    { ...device, has_access: false },
    { ...device, in_browser: false },
  ];
  expect(keys([], 5.9, {}, [device])).toEqual([]);
  expect(keys([], 6, {}, [device, ...others])).toEqual([`device:d:${at(1)}:1`]);
});

test("a responder's victims are those they recorded something of", () => {
  const replica = replicaOf([triaged("a", 0, "red"), event("b", 0, "noted", {}, "B")]);
  expect(victimsOf(replica, "by b").map((victim) => victim.id)).toEqual(["B"]);
  expect(victimsOf(replica, "by nobody", ["A"]).map((victim) => victim.id)).toEqual(["A"]);
});

test("the curve follows each victim through its categories", () => {
  const replica = replicaOf([
    event("r", 0, "registered", {}),
    triaged("y", 1, "yellow"),
    triaged("x", 2, "green", "y"),
    triaged("s", 3, "red", "x"),
    event("q", 3, "retracted", { event: "x" }),
    event("g", 2, "triaged", { category: "green" }, "B"),
  ]);
  const counts = curve(replica, replica.victims.value, [minute(0), minute(4)], 5);
  expect([counts.white, counts.yellow, counts.red, counts.green].map((s) => s.join(""))).toEqual([
    "10000",
    "01100",
    "00011",
    "00111",
  ]);
});

type Said = [tag: string | null, condition: string, present?: boolean];

/** The reports are numbered from 1, and arrive in the wrong order. */
function tagKeys(events: Fact[], ...said: Said[]) {
  const [replica, tagReports] = [replicaOf(events), new TagReports()];
  const reports = said.map(([tag, condition, present = true], index) => ({
    ...event(`${index + 1}`, 0, "tag_reported", { tag, condition, present }),
    seq: index + 1,
  }));
  tagReports.put(reports.toReversed() as unknown as TagReport[]);
  const alarms = alarmsOf({ replica, tagReports }, replica.victims.value, [], DEFAULTS, minute(1));
  return alarms.map((alarm) => alarm.key);
}

const here = [triaged("g", 0, "green")];
const gone = [...here, event("m", 0, "moved", { stage: "transport" })];

test("a tag's trouble is an alarm while it holds, and a new one when it comes back", () => {
  const said: Said[] = [
    ["A", "paired"],
    ["A", "low_battery"],
    ["A", "silent"],
    ["A", "silent", false],
  ];
  expect(tagKeys(here, ...said)).toEqual(["low_battery:2:1"]);
  expect(tagKeys(here, ...said, ["A", "silent"])).toEqual(["silent:5:1", "low_battery:2:1"]);
});

test("a tag that left with its victim may be silent, but not removed", () => {
  expect(tagKeys(gone, ["A", "silent"], ["A", "removed"])).toEqual(["removed:2:1"]);
});

test("a second tag's alarms are its victim's, and those of nobody's tag are not raised", () => {
  const linked = [...here, event("l", 0, "linked", { tag: "B" })];
  expect(tagKeys(linked, ["B", "taken"], ["C", "faulty"], ["B", "newer"])).toEqual(["taken:1:1"]);
});

test("having no gateway matters only while a victim at the scene wears a tag", () => {
  const deaf: Said = [null, "no_gateway"];
  expect(tagKeys(here, deaf, ["A", "paired"])).toEqual(["no_gateway:1:1"]);
  expect(tagKeys(gone, deaf, ["A", "paired"])).toEqual([]);
  expect(tagKeys(here, deaf)).toEqual([]);
});
