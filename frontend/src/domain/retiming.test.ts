import { expect, test } from "vitest";
import type { Api } from "../api/types";
import { worthKeeping } from "./losses";
import { retimed, withRetimings } from "./retiming";

const at = (second: number) => `2026-05-01T12:00:0${second}Z`;
const to = (event: string, second: number) => ({
  ...{ id: "r", at: at(9), kind: "retimed" as const },
  data: { event, tag: "A", was: at(5), at: at(second) },
});
const held = { peek: (id: string) => (id === "e" ? { id, at: at(5) } : undefined) };

test("an event ends with the earliest of its times, in whatever order they come", () => {
  expect(retimed([to("e", 2), to("e", 3)], held)).toEqual([{ id: "e", at: at(2) }]);
  expect(retimed([to("e", 7), to("unknown", 1)], held)).toEqual([]);
});

test("a copy of the journal passes an event on with its new time, so a retiming is no loss", () => {
  const journal = [{ id: "e", at: at(5), kind: "noted", data: {} }, to("e", 2)] as Api["Entry"][];

  expect(withRetimings(journal).map((entry) => entry.at)).toEqual([at(2), at(9)]);
  expect(journal.filter(worthKeeping).map(({ id }) => id)).toEqual(["e"]);
});
