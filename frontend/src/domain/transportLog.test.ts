import { expect, test } from "vitest";
import { type TransportEntry, TransportLog } from "./transportLog";

const mission = (id: string, change: string, state: string, more = {}) => ({
  kind: "mission_changed",
  data: {
    ...{ mission: id, change, state, victims: [id], overload: [] },
    ...{ vehicle_id: "v", vehicle: "RTW 1", hospital_id: "h", hospital: "St Anne", ...more },
  },
});
const received = (how: string, more = {}) => ({
  kind: "received",
  data: { tag: "A", hospital_id: "h", hospital: "St Anne", how, ...more },
});

/** The entries are numbered from 1, and arrive twice and in the wrong order. */
function logOf(...said: object[]) {
  const entries = said.map((entry, index) => ({ ...entry, seq: index + 1 })) as TransportEntry[];
  const log = new TransportLog();
  log.put(entries.toReversed());
  log.put(entries);
  return log;
}
const mishaps = (...said: object[]) =>
  logOf(...said).mishaps.value.map(({ kind, entry }) => `${kind}:${entry.seq}`);

test("a mission waits from when no vehicle is free until it has one or is cancelled", () => {
  const waits = [mission("A", "requested", "queued"), mission("A", "waiting", "queued")];
  expect(mishaps(...waits.slice(0, 1))).toEqual([]);
  expect(mishaps(...waits, mission("A", "changed", "queued"))).toEqual(["no_vehicle:2"]);
  expect(mishaps(...waits, mission("A", "dispatched", "to_scene"))).toEqual([]);
  expect(mishaps(...waits, mission("A", "cancelled", "cancelled"))).toEqual([]);
});

test("a breakdown stands until the replacement has set out with the victims", () => {
  const broken = [mission("A", "broke_down", "queued"), mission("A", "dispatched", "to_scene")];
  expect(mishaps(...broken)).toEqual(["breakdown:1"]);
  expect(mishaps(...broken, mission("A", "departed", "to_hospital"))).toEqual([]);
});

test("a hospital has one overload, which is new only when it gets worse", () => {
  const [red, yellow] = [{ overload: ["red"] }, { overload: ["yellow"] }];
  const full = [
    mission("A", "requested", "queued"),
    mission("B", "requested", "queued", red),
    mission("A", "changed", "queued", red),
  ];
  expect(mishaps(...full)).toEqual(["overload:2"]);
  expect(mishaps(...full, mission("C", "requested", "queued", red))).toEqual(["overload:4"]);
  expect(mishaps(...full, mission("A", "changed", "queued", yellow))).toEqual(["overload:4"]);
  const sentElsewhere = mission("B", "changed", "queued", { hospital_id: "other" });
  expect(mishaps(...full, sentElsewhere, mission("A", "changed", "queued"))).toEqual([]);
});

test("an admission that nobody planned is told, unless it is undone", () => {
  expect(mishaps(received("admitted"))).toEqual([]);
  expect(mishaps(received("walk_in"), received("acknowledged"))).toEqual(["unexpected:1"]);
  expect(mishaps(received("unexpected"), received("undone"))).toEqual([]);
});

test("an acknowledgement holds for that hospital and that category", () => {
  const log = logOf(received("acknowledged", { category: "yellow" }));
  const victim = { tags: ["B", "A"], hospital_id: "h", category: "yellow" as const };
  expect(log.isExpected(victim)).toBe(true);
  expect(log.isExpected({ ...victim, category: "red" })).toBe(false);
  expect(log.isExpected({ ...victim, hospital_id: "other" })).toBe(false);
});

test("the latest name counts", () => {
  const log = logOf(mission("A", "done", "done"), received("admitted", { hospital: "St Anna" }));
  expect(["v", "h", "x"].map((id) => log.nameOf(id))).toEqual(["RTW 1", "St Anna", undefined]);
});

test("another server's mission raises no alarm here, and holds its victims until it ends", () => {
  const theirs = (change: string, state: string) => ({
    ...mission("A", change, state),
    relayed_by: "Headquarters",
  });
  const waits = [theirs("waiting", "queued"), mission("B", "requested", "queued")];
  expect(mishaps(...waits)).toEqual([]);
  expect([...logOf(...waits).plannedElsewhere.value]).toEqual(["A"]);
  expect(logOf(...waits, theirs("cancelled", "cancelled")).plannedElsewhere.value.size).toBe(0);
});
