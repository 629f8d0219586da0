import { expect, test } from "vitest";
import type { Patient } from "../station/patients";
import { arrived, baseline, coming, type Vitals, worsened } from "./arrivals";

const patient = (id: string, category: string, eta_s: number | null, progress = "coming") =>
  ({ id, eta_s, progress, victim: { category } }) as Patient;

test("the soonest come first, then the most urgent, and last those with no time", () => {
  const patients = [
    patient("queued", "red", null, "planned"),
    patient("here", "red", null, "here"),
    patient("minor", "green", 300),
    patient("urgent", "yellow", 300),
    patient("at the door", "green", 0),
  ];
  expect(coming(patients).map(({ id }) => id)).toEqual([
    "at the door",
    "urgent",
    "minor",
    "queued",
  ]);
  expect(arrived(patients).map(({ id }) => id)).toEqual(["here"]);
});

function worseAfter(...readings: (number | null)[]) {
  const series = readings.map((spo2) => ({ spo2 }) as Vitals);
  const seen = series.reduce<Vitals | undefined>(baseline, undefined);
  return worsened(seen as Vitals, series.at(-1) as Vitals);
}

test("a slow decline adds up, and a relapse counts from the recovery", () => {
  expect(worseAfter(97, 95)).toEqual([]);
  expect(worseAfter(97, 95, 93)).toEqual(["spo2"]);
  expect(worseAfter(88, 98, 89)).toEqual(["spo2"]);
});

test("a first reading is not a worsening", () => {
  expect(worseAfter(null, 85)).toEqual([]);
});
