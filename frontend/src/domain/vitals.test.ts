import { expect, test } from "vitest";
import { doubted, readValue } from "./vitals";

test.each([
  ["resp_rate", "0", 0],
  ["temperature", "36,5", 36.5],
  ["temperature", "37.", 37],
  ["temperature", "365", null],
  ["gcs", "2", null],
  ["gcs", "7.5", null],
  ["spo2", "101", null],
  ["heart_rate", "1e2", null],
  ["heart_rate", " ", null],
] as const)("%s typed as %j is %s", (vital, text, value) => {
  expect(readValue(vital, text)).toBe(value);
});

test("an arrest is not questioned, and a slipped digit or swapped pressures are", () => {
  expect(doubted({ resp_rate: 0, heart_rate: 0, systolic: 0, diastolic: 0, gcs: 3 })).toEqual([]);
  expect(doubted({ heart_rate: 12, spo2: 9 })).toEqual(["heart_rate", "spo2"]);
  expect(doubted({ systolic: 80, diastolic: 120 })).toEqual(["diastolic"]);
});
