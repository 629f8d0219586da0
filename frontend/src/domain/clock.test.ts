import { expect, test } from "vitest";
import { ownOffsetMs } from "./clock";

const [MINUTE, HOUR] = [60_000, 3_600_000];
const NOON = Date.parse("2026-05-01T12:00:00Z");
// The clock was right at noon, and three hours fast at one o'clock. The event was at 12:10.
const last = { offsetMs: 0, serverMs: NOON };
const now = { offsetMs: -3 * HOUR, serverMs: NOON + HOUR };
const at = NOON + 10 * MINUTE;

test("with no jump, the batch's clock applies", () => {
  expect(ownOffsetMs(at, { last, steady: false }, { ...now, offsetMs: 0 })).toBeUndefined();
  expect(ownOffsetMs(at, { last: null, steady: false }, now)).toBeUndefined();
});

test("an event from before the jump keeps the old offset", () => {
  expect(ownOffsetMs(at, { last, steady: false }, now)).toBe(0);
});

test("an event from after the jump takes the batch's", () => {
  expect(ownOffsetMs(at + 3 * HOUR, { last, steady: false }, now)).toBeUndefined();
});

test("a jump too small to tell by time is told by the monotonic clock", () => {
  const slightly = { ...now, offsetMs: -2 * MINUTE };
  expect(ownOffsetMs(at, { last, steady: true }, slightly)).toBe(0);
});

test("after two jumps the event goes to its earliest possible time", () => {
  expect(ownOffsetMs(1000, { last, steady: false }, now)).toBe(NOON - 1000);
});
