import { expect, test } from "vitest";
import type { Fact } from "./events";
import { fold } from "./fold";
import { overruled, supposing } from "./links";
import { aftermath, retractionsOf } from "./undoing";

/** Each has its place in the list for its id, and for its second. */
const story = (...events: [string, Fact["kind"], object][]) =>
  events.map(
    ([victim, kind, data], id) =>
      ({ id: `e${id}`, at: `2026-01-01T00:00:0${id}Z`, victim, kind, data }) as Fact,
  );

function undoingLast(events: Fact[]) {
  const { victims, grave } = aftermath(events, "A", retractionsOf([`e${events.length - 1}`]));
  return [victims.map((victim) => victim.category), grave];
}

test.each([
  ["black", "red", true],
  ["green", "yellow", true],
  ["blue", "green", true],
  ["red", "green", false],
  ["green", "black", false],
])("undoing a triage from %s to %s is grave: %s", (first, second, grave) => {
  const events = story(
    ["A", "triaged", { category: first }],
    ["A", "triaged", { category: second, replaces: ["e0"] }],
  );
  expect(undoingLast(events)).toEqual([[first], grave]);
});

test("undoing a first triage, or what is no triage, is not grave", () => {
  const events = story(["A", "triaged", { category: "red" }], ["A", "noted", { text: "Cold" }]);
  expect(undoingLast(events.slice(0, 1))).toEqual([["white"], false]);
  expect(undoingLast(events)).toEqual([[], false]);
});

test("undoing a merge is grave for the other tag's victim too", () => {
  const events = story(
    ["A", "triaged", { category: "red" }],
    ["B", "triaged", { category: "black" }],
    ["A", "linked", { tag: "B" }],
  );
  expect(undoingLast(events)).toEqual([["red", "black"], true]);
});

test("a merge tells what it would overrule, dangers first", () => {
  const events = story(
    ["A", "described", { age: 30, sex: "male", allergies: "Latex", contamination: "chemical" }],
    ["B", "described", { age: 40, sex: "male", allergies: "none", contamination: null }],
  );
  const merged = supposing(events, "A", [{ kind: "linked", data: { tag: "B" } }])("A");
  expect(merged && overruled(fold(events), merged)).toEqual([
    { lost: { allergies: "Latex" }, kept: { allergies: "none" } },
    { lost: { contamination: "chemical" }, kept: { contamination: null } },
    { lost: { age: 30 }, kept: { age: 40 } },
  ]);
});
