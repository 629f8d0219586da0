/** How a marker gets from one fix to the next, and what is then left of its route. */

import { legsOf, nearestOn } from "./polyline";
import { between, distance, metresBetween, type Point } from "./projection";

/** Further off than this, the server makes a new route. */
const ON_ROUTE_M = 50;
/** Where a route passes twice, a metre to the side weighs as much as fifty further on. */
const AHEAD_WEIGHT = 0.02;

export interface Pose {
  at: Point;
  /** The index of the route's next corner. */
  next: number;
}

type Route = readonly Point[];

/** Where on the route a point lies, at or after the leg that ends at the corner `from`. */
function locate(route: Route, point: Point, from: number): { next: number; isOn: boolean } {
  let best = { next: from, isOn: false, cost: Infinity };
  let ahead = 0;
  for (const [index, leg] of legsOf(route.slice(from - 1)).entries()) {
    const nearest = nearestOn(leg, point);
    const off = metresBetween(point, nearest);
    const cost = off + Math.min((ahead + metresBetween(leg[0], nearest)) * AHEAD_WEIGHT, 10);
    if (cost < best.cost) best = { next: from + index, isOn: off <= ON_ROUTE_M, cost };
    ahead += metresBetween(...leg);
  }
  return best;
}

export const poseOn = (route: Route, at: Point): Pose => ({ at, next: locate(route, at, 1).next });

/** Round the route's corners if both ends are on it. Otherwise straight. */
export function wayTo(from: Pose, at: Point, route: Route): Pose[] {
  const end = locate(route, at, from.next);
  if (!end.isOn || !locate(route, from.at, from.next).isOn) {
    const to = poseOn(route, at);
    return [{ ...to, at: from.at }, to];
  }
  const corners = route
    .slice(from.next, end.next)
    .map((corner, index) => ({ at: corner, next: from.next + index + 1 }));
  return [from, ...corners, { at, next: end.next }];
}

/** The pose after this share of the way's length. */
export function along(way: readonly Pose[], share: number): Pose {
  const legs = legsOf(way);
  let left = share * legs.reduce((sum, [a, b]) => sum + distance(a.at, b.at), 0);
  for (const [a, b] of share < 1 ? legs : []) {
    const length = distance(a.at, b.at);
    if (left < length) return { at: between(a.at, b.at, left / length), next: a.next };
    left -= length;
  }
  return way.at(-1) as Pose;
}

/** It starts at the marker itself, even where that is beside the road. */
export const routeAhead = (route: Route, { at, next }: Pose): Point[] => [at, ...route.slice(next)];
