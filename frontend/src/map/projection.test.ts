import { expect, test } from "vitest";
import { isGoodEnough } from "./interest";
import { decoded, svgPath } from "./polyline";
import {
  fitted,
  isInView,
  metresBetween,
  moved,
  project,
  scaleOf,
  toScreen,
  toWorld,
  unproject,
} from "./projection";

const SCENE = project({ lat: 52.27, lon: 10.52 });
const NORTH = project({ lat: 52.28, lon: 10.52 });
const VIEW = { ...SCENE, zoom: 16, width: 800, height: 600 };

test("a place falls on the tile that OpenStreetMap has it on, and comes back", () => {
  const berlin = project({ lat: 52.5163, lon: 13.3777 });
  expect([berlin.x, berlin.y].map((part) => Math.floor(part * 2 ** 12))).toEqual([2200, 1343]);
  expect(unproject(berlin)).toEqual({
    lat: expect.closeTo(52.5163, 9),
    lon: expect.closeTo(13.3777, 9),
  });
  expect(project({ lat: 90, lon: 0 }).y).toBeCloseTo(0, 4);
});

test("the scale is as long on the screen as its metres are on the ground", () => {
  const { metres, pixels } = scaleOf(VIEW);
  expect(metresBetween(SCENE, NORTH)).toBeCloseTo(1112, 0);
  expect(metres).toBe(50);
  expect(metresBetween(SCENE, toWorld(VIEW, { x: 400 + pixels, y: 300 }))).toBeCloseTo(50);
});

test("what is under the fingers stays under them", () => {
  const [from, to] = [
    { x: 100, y: 50 },
    { x: 300, y: 90 },
  ];
  const after = { ...VIEW, ...moved(VIEW, from, to, 1.5) };
  expect(toScreen(after, toWorld(VIEW, from))).toEqual({
    x: expect.closeTo(300),
    y: expect.closeTo(90),
  });
});

test("a fitted view shows all, and is left alone until something nears its edge", () => {
  const view = { ...VIEW, ...fitted([SCENE, NORTH], VIEW, 18) };
  const holds = (lat: number) => {
    const points = [SCENE, project({ lat, lon: 10.52 })];
    return isGoodEnough(view, points, fitted(points, view, 18));
  };
  expect([SCENE, NORTH].every((point) => isInView(view, point, 100))).toBe(true);
  expect([52.283, 52.2805, 52.277, 52.272].map(holds)).toEqual([false, true, true, false]);
  expect(fitted([SCENE], VIEW, 18)).toEqual({ ...SCENE, zoom: 18 });
});

test("a route is read as the server wrote it", () => {
  const places = decoded("_izlhA~rlgdF_{geC~ywl@").map(unproject);
  expect(places.map(({ lat, lon }) => `${lat.toFixed(6)} ${lon.toFixed(6)}`)).toEqual([
    "38.500000 -120.200000",
    "40.700000 -120.950000",
  ]);
  expect(decoded("")).toEqual([]);
});

test("a line is cut to the screen, also where it leaves and comes back", () => {
  const line = [
    [-1e6, 10],
    [50, 10],
    [50, 500],
    [70, 500],
    [70, 20],
  ].map(([x, y]) => ({ x, y }));
  expect(svgPath(line, { left: 0, top: 0, right: 100, bottom: 100 })).toBe(
    "M0.0,10.0L50.0,10.0L50.0,100.0M70.0,100.0L70.0,20.0",
  );
});
