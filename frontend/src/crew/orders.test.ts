import { expect, test } from "vitest";
import { changeBetween, NO_ORDERS, type Orders } from "./orders";

const SENT: Orders = { ...NO_ORDERS, mission: "m", hospital: "h", toFetch: "A" };
const LOADED: Orders = { ...SENT, isLoaded: true };

test.each<[string, Orders, Orders, string | null]>([
  ["a first mission", NO_ORDERS, SENT, "new"],
  ["another mission", SENT, { ...SENT, mission: "n" }, "new"],
  ["the same victims aboard under a new id", LOADED, { ...LOADED, mission: "n" }, null],
  ["a cancellation", SENT, NO_ORDERS, "ended"],
  ["another hospital", LOADED, { ...LOADED, hospital: "g" }, "redirected"],
  ["another victim", SENT, { ...SENT, toFetch: "B" }, "victims"],
  ["a loading on the crew's other phone", SENT, LOADED, null],
  ["a relief", NO_ORDERS, { ...NO_ORDERS, reliefs: "w" }, "relief"],
  ["a relief that has left with the victims", { ...NO_ORDERS, reliefs: "w" }, NO_ORDERS, null],
])("what is announced of %s", (_, seen, now, change) => {
  expect(changeBetween(seen, now)).toBe(change);
});
