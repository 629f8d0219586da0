import { expect, test } from "vitest";
import { type Around, boxAt, type Labelled, sidesFor } from "./labels";

const at = { x: 0, y: 0 };
const [RIGHT, LEFT] = [boxAt({ x: 60, y: 0 }, 20), boxAt({ x: -60, y: 0 }, 20)];
const OPEN: Around = { markers: [], victims: [], frame: boxAt(at, 500) };

const label = (id: string, need: Labelled["need"] = "should"): Labelled => ({
  id,
  at,
  need,
  sides: ["right", "left"],
  gap: 20,
  width: 60,
  height: 20,
});

test("labels in one spot take a side each, and only one that must may cover another", () => {
  const sides = sidesFor([label("a"), label("b"), label("c"), label("d", "must")], OPEN);
  expect(Object.fromEntries(sides)).toEqual({ a: "right", b: "left", d: "right" });
});

test.each<[Labelled["need"], string, Partial<Around>, string | undefined]>([
  ["should", "at the edge", { frame: boxAt({ x: -460, y: 0 }, 500) }, "left"],
  ["may", "between markers", { markers: [RIGHT, LEFT] }, undefined],
  ["should", "between markers", { markers: [RIGHT, LEFT] }, "right"],
  ["should", "between victims and a marker", { markers: [LEFT], victims: [RIGHT] }, "left"],
  ["must", "between victims", { victims: [RIGHT, LEFT] }, undefined],
])("the side of a label that %s show, %s", (need, _, around, side) => {
  expect(sidesFor([label("a", need)], { ...OPEN, ...around }).get("a")).toBe(side);
});
