import { expect, test } from "vitest";
import type { Victim } from "../domain/fold";
import type { Zone } from "../domain/logbook";
import { clustered, spotsOf } from "./clusters";
import { distance, project, worldM } from "./projection";

const north = (metres: number) => ({ lat: 52 + metres / 111_195, lon: 10 });
const REACH = 20 / worldM(project(north(0)));
const TENT = { name: "Tent", ...north(500) };

const victim = (category: string, more: object = north(0)) =>
  ({
    id: crypto.randomUUID(),
    category,
    stage: null,
    zone: null,
    lat: null,
    lon: null,
    ...more,
  }) as Victim;
const clustersOf = (victims: Victim[], zones: Zone[] = []) =>
  clustered(spotsOf(victims, zones).spots, REACH);

test.each([
  ["green black red yellow", "red"],
  ["green yellow silver", "yellow"],
  ["black green", "green"],
  ["black green white", "white"],
])("a cluster of %s is %s", (categories, shown) => {
  const [cluster, ...others] = clustersOf(
    categories.split(" ").map((one, index) => victim(one, north(index))),
  );
  expect([cluster.category, cluster.spots[0].victim.category, others]).toEqual([shown, shown, []]);
});

test("a victim in a zone is drawn there, and one right beside it can colour it", () => {
  const [cluster] = clustersOf(
    [victim("red", north(505)), victim("green", { ...north(0), zone: "Tent" })],
    [TENT],
  );
  expect(cluster).toMatchObject({
    at: project(TENT),
    category: "red",
    counts: { red: 1, green: 1 },
  });
});

test("those who have left are not drawn, and those with no position are counted", () => {
  const victims = [
    victim("red", { ...north(0), stage: "transport" }),
    victim("red", { zone: "Barn" }),
  ];
  expect(spotsOf(victims, [{ name: "Barn", lat: null, lon: null }])).toEqual({
    spots: [],
    unplaced: 1,
  });
});

test("each of 5,000 is in one cluster, and no two clusters touch", () => {
  const scattered = (index: number) => ({
    ...north((index * 37) % 301),
    lon: 10 + ((index * 53) % 397) / 1e5,
  });
  const clusters = clustersOf(
    Array.from({ length: 5000 }, (_, index) => victim("green", scattered(index))),
  );
  const touching = clusters.filter((a) =>
    clusters.some((b) => a !== b && distance(a.at, b.at) < REACH),
  );

  expect(clusters.reduce((sum, { spots }) => sum + spots.length, 0)).toBe(5000);
  expect(touching).toEqual([]);
});
