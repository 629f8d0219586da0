import { expect, test } from "vitest";
import type { Fact } from "./events";
import { type TagReport, TagReports, withFewReadings } from "./tagReports";

const reports = new TagReports();
reports.put([{ seq: 1, data: { tag: "A", condition: "paired", present: true } } as TagReport]);

const made = (kind: string, author: string, id = "") => ({ kind, author, id }) as Fact;

test("a team whose call sign starts with Tag is not taken for a tag", () => {
  const makers = ["Tag A", "Tag 1", "A"].map((author) => reports.makerOf(made("triaged", author)));

  expect(makers).toEqual(["A", undefined, undefined]);
});

test("a handover leaves out a sensor's older readings, and nothing that a person did", () => {
  const byPeople = [made("measured", "Alpha 1"), made("triaged", "Tag A")];
  const sensed = Array.from({ length: 900 }, (_, n) => made("measured", "Tag A", `${n}`));

  const kept = withFewReadings([...byPeople, ...sensed], reports);

  expect(kept).toEqual([...byPeople, ...sensed.slice(-20)]);
});
