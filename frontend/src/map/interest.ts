/** What a map keeps in view until someone moves it. */

import type { Api } from "../api/types";
import { isPlaced } from "../fleet/planning";
import type { Spot } from "./clusters";
import type { Contents, Subject } from "./contents";
import { routeAhead } from "./glide";
import {
  BUTTONS_PX,
  type Camera,
  isInView,
  marginOf,
  metresBetween,
  type Point,
  project,
  toScreen,
  type View,
} from "./projection";
import type { Mover } from "./useMovers";

/** A stray fix or a far station would shrink all else to a dot. */
const [SCENE_M, REGION_M] = [2000, 30_000];

export const CLOSEST: Record<Subject, number> = { scene: 18, transport: 16 };

export const isUnderWay = ({ state }: Api["MissionInfo"]): boolean =>
  state !== "done" && state !== "cancelled";

const within = (metres: number, of: Point, points: Point[]) =>
  points.filter((point) => metresBetween(of, point) <= metres);

export function sceneOf({ centre, zones = [], me, area = [] }: Contents, spots: Spot[]): Point[] {
  const places = [...zones.filter(isPlaced), ...(me ? [me] : [])].map(project);
  const near = within(SCENE_M, project(centre), [...places, ...spots.map(({ at }) => at)]);
  return [project(centre), ...near, ...area.map(project)];
}

export function transportOf({ centre, fleet, own, area = [] }: Contents, movers: Mover[]): Point[] {
  const journey = ({ line, pose, fix }: Mover) => [fix, ...routeAhead(line, pose.peek()).slice(1)];
  const ours = movers.find(({ vehicle }) => vehicle.id === own);
  if (ours) return [...journey(ours), ...area.map(project)];

  const middle = project(centre);
  const hospitals = fleet?.hospitals ?? [];
  const busy = movers.filter(({ mission }) => mission && isUnderWay(mission));
  const goals = hospitals.filter(({ id }) => busy.some((one) => one.mission?.hospital_id === id));
  const shown =
    busy.length > 0
      ? [...busy.flatMap(journey), ...goals.map(project)]
      : within(REGION_M, middle, [...movers.map(({ fix }) => fix), ...hospitals.map(project)]);
  return [middle, ...shown, ...area.map(project)];
}

/** Good enough is left alone: a map that never rests cannot be read, or tapped. */
export function isGoodEnough(view: View, points: readonly Point[], best: Camera): boolean {
  const isClear = (point: Point) =>
    isInView(view, point, marginOf(view) / 2) && toScreen(view, point).x < view.width - BUTTONS_PX;
  return points.every(isClear) && best.zoom < view.zoom + 1;
}
