import { expect, test } from "vitest";
import type { Api } from "../api/types";
import { latestOfEach, stillLost, worthKeeping } from "./losses";

const entry = (id: string, kind: string, data: object, minute: number) =>
  ({ id, kind, data, received_at: `2026-03-01T10:0${minute}:00Z` }) as Api["Entry"];
const mission = (id: string, name: string, state: string, minute: number) =>
  entry(id, "mission_changed", { mission: name, state, victims: ["A1"] }, minute);

test("a mission is one loss, and what tags repeat is none", () => {
  const report = entry("t", "tag_reported", { condition: "silent" }, 1);
  const held = [mission("1", "m", "queued", 1), report, mission("2", "m", "to_scene", 2)];

  expect(latestOfEach(held.filter(worthKeeping)).map(({ id }) => id)).toEqual(["2"]);
});

test("a loss ends with its own event or a later telling, and not with an earlier one", () => {
  const photo = entry("p", "photographed", {}, 2);
  const lost = [photo, mission("2", "m", "to_scene", 2)];

  expect(stillLost(lost, [mission("1", "m", "to_scene", 1)])).toEqual(lost);
  expect(stillLost(lost, [entry("q", "photographed", {}, 5)])).toEqual(lost);
  expect(stillLost(lost, [photo, mission("3", "sequel", "to_scene", 5)])).toEqual([]);
});

test("our mission stays lost when only its record comes back by an uplink", () => {
  const ours = mission("1", "m", "to_scene", 1);
  const relayed = { ...mission("1", "m", "to_scene", 5), relayed_by: "Headquarters" };

  expect(stillLost([ours], [relayed])).toEqual([ours]);
  expect(stillLost([relayed], [relayed])).toEqual([]);
});
