import { expect, test } from "vitest";
import type { Fact } from "../domain/events";
import { areOld, type Evidence, ledOf, likeliestFirst, type Wearable } from "./state";

const AT = "2026-10-25T00:30:00Z";
const tag = (state: Partial<Wearable> = {}) =>
  ({ id: "A", led: "red", silent: false, removed: false, vitals_at: AT, ...state }) as Wearable;
const unsent = (kind: string) => [{ kind }] as Fact[];
const agreeing: Evidence = {
  category: "red",
  family: [{ kind: "triaged", seq: 1 } as Fact],
  taken: false,
  link: "live",
  wearable: tag(),
};

test.each<[string, Partial<Evidence>]>([
  ["shown", {}],
  ["shown", { family: unsent("noted") }],
  ["waiting", { category: "green" }],
  ["unsent", { family: unsent("triaged") }],
  ["unsent", { family: unsent("retracted"), link: "stale" }],
  ["offline", { link: "stale" }],
  ["asking", { link: "connecting", wearable: undefined }],
  ["silent", { wearable: tag({ silent: true }) }],
  ["unheard", { wearable: tag({ led: null }), category: "white" }],
  ["unpaired", { wearable: undefined }],
  ["taken", { taken: true }],
])("the LED is %s with %j", (led, change) => {
  expect(ledOf({ ...agreeing, ...change })).toBe(led);
});

test("vitals are old after a minute, and at once when the tag or the server is not heard", () => {
  const after = (seconds: number) => Date.parse(AT) + seconds * 1000;
  expect(areOld(tag(), true, after(59))).toBe(false);
  expect(areOld(tag(), true, after(61))).toBe(true);
  expect(areOld(tag({ silent: true }), true, after(1))).toBe(true);
  expect(areOld(tag(), false, after(1))).toBe(true);
});

test("a replacement comes before the tag that was cut off, also before it is paired", () => {
  const cut = tag({ removed: true });
  expect(likeliestFirst(["A", "B"], [cut])).toEqual(["B", "A"]);
  expect(likeliestFirst(["A", "B", "C"], [cut, tag({ id: "C" })])).toEqual(["C", "B", "A"]);
});
