import { expect, test } from "vitest";
import { type Alert, dialable, isStranded, needOf, rings, sorted } from "./needs";

const driving = { state: "to_scene", vehicle: "RTW 1", agency: null, waiting: false } as const;
let second = 0;

const alert = (id: string, more: object = {}) =>
  ({
    id,
    state: "open",
    lat: 52,
    exercise: false,
    progress: driving,
    offers: [],
    acknowledged_by: null,
    received_at: new Date(second++ * 1000).toISOString(),
    ...more,
  }) as Alert;

test("what needs a person comes first, by how pressing it is, and exercises after all real", () => {
  const { needy, running, ended, tests } = sorted([
    alert("played", { state: "unconfirmed", exercise: true }),
    alert("withdrawn", { state: "cancelled" }),
    alert("untaken", { progress: { ...driving, state: "queued", waiting: true } }),
    alert("unplaced", { lat: null, progress: null }),
    alert("first car", { state: "unconfirmed" }),
    alert("second car", { state: "unconfirmed", lat: null }),
    alert("older"),
    alert("newer"),
    alert("false", { state: "cancelled", acknowledged_by: "Ada" }),
    alert("test", { state: "test" }),
  ]);
  expect([needy, running, ended, tests].map((some) => some.map(({ id }) => id))).toEqual([
    ["first car", "second car", "unplaced", "untaken", "withdrawn", "played"],
    ["newer", "older"],
    ["false"],
    ["test"],
  ]);
});

test("an alert needs help once its mission is called off, and not while someone is asked", () => {
  const asked = { ...driving, state: "queued", vehicle: null, agency: "Fire brigade" };
  expect(needOf(alert("a", { progress: asked }))).toBeNull();
  expect(needOf(alert("a", { progress: { ...driving, state: "cancelled" } }))).toBe("help");
});

test("an agency that has accepted and gone silent needs a person, until one acknowledges", () => {
  const offers = [{ state: "accepted", silent_since: "2026-05-01T12:00:00Z" }];
  const passedOn = [{ ...offers[0], state: "withdrawn" }];
  const cases = [{ offers }, { offers, acknowledged_by: "Ada" }, { offers: passedOn }];
  expect(cases.map((more) => needOf(alert("a", more)))).toEqual(["silence", null, null]);
});

test("an open alert stays in sight while nobody will be sent to it", () => {
  const progress = { ...driving, state: "cancelled" };
  const cases = [{ lat: null }, { progress }, { progress, state: "closed" }, {}];
  expect(cases.map((more) => isStranded(alert("a", more)))).toEqual([true, true, false, false]);
});

test("a test, a closed alert and an acknowledged one do not ring", () => {
  const quiet = [{ state: "test" }, { state: "closed" }, { acknowledged_by: "Ada" }];
  expect(quiet.map((more) => rings(alert("a", more)))).toEqual([false, false, false]);
  expect(rings(alert("a", { state: "cancelled" }))).toBe(true);
});

test("only a plain telephone number is dialled", () => {
  expect(dialable("+49 531 391-0")).toBe("+495313910");
  expect(["**21*0190#", "", "--", "0190;ext=1"].map(dialable)).toEqual([null, null, null, null]);
});
