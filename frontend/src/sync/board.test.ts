import { expect, test } from "vitest";
import { applied, type BoardMessage } from "./board";

type Fleet = { cars: { id: string; fuel: number }[]; depots: { id: string }[] };

const car = (id: string, fuel = 100) => ({ id, fuel });
const fleet: Fleet = { cars: [car("a"), car("b"), car("c")], depots: [{ id: "a" }] };
const after = (message: Partial<BoardMessage<Fleet>>) =>
  applied(fleet, { now: "", whole: false, rows: {}, gone: {}, ...message });

test("rows change in place, new ones come last, and other sections are untouched", () => {
  const rows = after({ rows: { cars: [car("d"), car("b", 5)] }, gone: { cars: ["a"] } });

  expect(rows.cars).toEqual([car("b", 5), car("c"), car("d")]);
  expect(rows.cars[1]).toBe(fleet.cars[2]);
  expect(rows.depots).toBe(fleet.depots);
});

test("a heartbeat changes nothing", () => {
  expect(after({ rows: { cars: [], depots: [] } })).toBe(fleet);
});

test("after a reconnection, what went meanwhile is gone", () => {
  const rows = { cars: [car("c")], depots: [] };

  expect(after({ whole: true, rows })).toEqual(rows);
});
