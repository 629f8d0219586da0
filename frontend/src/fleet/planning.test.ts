import { expect, test } from "vitest";
import tables from "../../../tests/vectors/transport.json";
import type { Victim } from "../domain/fold";
import {
  BED_OF,
  BY_URGENCY,
  type Hospital,
  isImminent,
  lacking,
  type Mission,
  pickupOf,
  queueOf,
  underWayOf,
  waitingOf,
} from "./planning";

const at = (minute: number) => new Date(minute * 60_000).toISOString();
const UNPLACED = { stage: null, zone: null, lat: null, lon: null, hospital_id: null };
const victim = (id: string, category: string, more = {}) =>
  ({ id, tags: [id], category, found_at: at(5), ...UNPLACED, ...more }) as unknown as Victim;
const mission = (id: string, state: string, minute: number, more = {}) =>
  ({ id, state, created_at: at(minute), urgency: "yellow", ...more }) as Mission;
const ids = (rows: { id: string }[]) => rows.map(({ id }) => id).join("");

test("places and urgency go by the server's tables", () => {
  expect({ bed_of: BED_OF, by_urgency: BY_URGENCY }).toEqual(tables);
});

test("those wait who live, are at the scene, and have no mission under any of their tags", () => {
  const victims = [
    victim("G", "green"),
    victim("R", "red"),
    victim("E", "red", { found_at: at(1) }),
    victim("B", "black"),
    victim("T", "red", { stage: "transport" }),
    victim("P", "red", { tags: ["P", "SPARE"] }),
  ];
  expect(ids(waitingOf(victims, [mission("m", "queued", 0, { victims: ["SPARE"] })]))).toBe("ERG");
});

test("the queue goes by urgency and then age, and the road by leg and then age", () => {
  const missions = [
    mission("a", "queued", 2),
    mission("b", "queued", 1),
    mission("c", "queued", 3, { urgency: "white" }),
    mission("d", "to_scene", 0),
    mission("e", "to_hospital", 9),
  ];
  expect([ids(queueOf(missions)), ids(underWayOf(missions))]).toEqual(["cba", "ed"]);
});

test.each([
  ["to_hospital", 179, true],
  ["to_hospital", 0, true],
  ["to_hospital", 180, false],
  ["to_hospital", null, false],
  ["to_scene", 10, false],
])("%s with %s s left is imminent: %s", (state, eta_s, imminent) => {
  expect(isImminent(mission("m", state, 0, { eta_s }))).toBe(imminent);
});

test("a hospital lacks only what is sent, and counts nobody twice", () => {
  const full = { id: "h", free: { red: 0, yellow: -1, green: 1 } } as Hospital;
  const [red, bound] = [victim("R", "red"), victim("B", "red", { hospital_id: "h" })];
  expect(lacking(full, [victim("G", "green"), victim("D", "black")])).toEqual([]);
  expect(lacking(full, [victim("S", "silver"), victim("W", "white")])).toEqual(["red", "yellow"]);
  expect(lacking(full, [bound], [bound])).toEqual([]);
  expect(lacking(full, [red], [bound])).toEqual([]);
  expect(lacking(full, [red, bound], [bound])).toEqual(["red"]);
});

test("victims are fetched from their zone, or else where they were found, or else the scene", () => {
  const zones = [
    { name: "Tent", lat: 1, lon: 1 },
    { name: "Unplaced", lat: null, lon: null },
  ];
  const from = (more: object) =>
    pickupOf([victim("A", "red", more)], zones, { lat: 3, lon: 3 }).lat;
  const found = { lat: 0, lon: 0 };
  expect([{ ...found, zone: "Tent" }, { ...found, zone: "Unplaced" }, {}].map(from)).toEqual([
    1, 0, 3,
  ]);
});
