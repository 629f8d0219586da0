import { expect, test } from "vitest";
import { along, poseOn, routeAhead, wayTo } from "./glide";
import { type Point, worldM } from "./projection";

const METRE = 1 / worldM({ x: 0.5, y: 0.5 });
const at = (east: number, north: number) => ({ x: 0.5 + east * METRE, y: 0.5 - north * METRE });
const metres = ({ x, y }: Point) => [x - 0.5, 0.5 - y].map((part) => Math.round(part / METRE) + 0);

const CORNER = [at(0, 0), at(200, 0), at(200, 200)];

test("a marker goes round the corner, and its route starts at it all the way", () => {
  const way = wayTo(poseOn(CORNER, at(100, 0)), at(200, 100), CORNER);
  const ahead = (share: number) => routeAhead(CORNER, along(way, share)).map(metres).join(" ");

  expect([0, 0.25, 0.75, 1].map(ahead)).toEqual([
    "100,0 200,0 200,200",
    "150,0 200,0 200,200",
    "200,50 200,200",
    "200,100 200,200",
  ]);
});

test("a fix beside the road is shown where it is", () => {
  const way = wayTo(poseOn(CORNER, at(0, 0)), at(100, 20), CORNER);
  expect(routeAhead(CORNER, along(way, 1)).map(metres).join(" ")).toBe("100,20 200,0 200,200");
});

test.each([
  ["off its route", CORNER],
  ["with no route", []],
])("a vehicle %s glides straight", (_, route) => {
  const way = wayTo(poseOn(route, at(100, 0)), at(100, 300), route);
  expect(metres(along(way, 0.5).at)).toEqual([100, 150]);
});

test("where a route comes back along the same street, the turn is neither skipped nor repeated", () => {
  const route = [at(0, 0), at(500, 0), at(500, 4), at(0, 4)];
  const outward = along(wayTo(poseOn(route, at(0, 0)), at(100, 3), route), 1);
  const homeward = along(wayTo({ at: at(400, 4), next: 3 }, at(100, 1), route), 1);
  expect([outward.next, homeward.next]).toEqual([1, 3]);
});

test("a vehicle that stands still stays where it is", () => {
  const pose = poseOn(CORNER, at(50, 0));
  expect(along(wayTo(pose, pose.at, CORNER), 0.5)).toEqual(pose);
});
