import { type Signal, signal } from "@preact/signals";
import { useRef } from "preact/hooks";
import type { Api } from "../api/types";
import { along, type Pose, poseOn, wayTo } from "./glide";
import { animate } from "./motion";
import { decoded } from "./polyline";
import { distance, type Point, project, worldPx } from "./projection";

/** Short, since a marker that is still gliding shows the past. */
const GLIDE_MS = 900;
/** In a large fleet someone is always gliding, and each frame would paint every route anew. */
const [LARGE_FLEET, UNSEEN_STEP_PX] = [40, 8];

/** A vehicle on the map. Its marker and its route both read `pose`, so they never part. */
export interface Mover {
  vehicle: Api["VehicleInfo"];
  mission?: Api["MissionInfo"];
  route?: Api["RouteInfo"];
  line: readonly Point[];
  fix: Point;
  pose: Signal<Pose>;
  /** Ends the glide. */
  stop?: () => void;
}

type News = Pick<Mover, "vehicle" | "mission" | "route">;

const byId = <Row extends { id: string }>(rows: readonly Row[] = []) =>
  new Map(rows.map((row) => [row.id, row]));

/** Takes over from the mover that the vehicle was, and sets it gliding to the new fix. */
function moverOf(news: News, shortestGlide: number, before?: Mover): Mover {
  const fix = project(news.vehicle);
  const isSameRoute = before && before.route?.path === news.route?.path;
  if (isSameRoute && distance(before.fix, fix) === 0) return { ...before, ...news };

  const line = isSameRoute ? before.line : decoded(news.route?.path ?? "");
  if (!before) return { ...news, fix, line, pose: signal(poseOn(line, fix)) };

  const { pose } = before;
  before.stop?.();
  // The old pose counts the corners of the old route.
  if (!isSameRoute) pose.value = poseOn(line, pose.peek().at);
  const way = wayTo(pose.peek(), fix, line);
  const ms = distance(before.fix, fix) < shortestGlide ? 0 : GLIDE_MS;
  const stop = animate(ms, (share) => (pose.value = along(way, share)));
  return { ...news, fix, line, pose, stop };
}

export function useMovers(fleet: Partial<Api["Fleet"]>, zoom: number): Mover[] {
  const { vehicles = [], missions, routes } = fleet;
  const shortestGlide = vehicles.length > LARGE_FLEET ? UNSEEN_STEP_PX / worldPx(zoom) : 0;
  const known = useRef(new Map<string, Mover>());
  const [missionOf, routeOf] = [byId(missions), byId(routes)];
  const movers = vehicles.map((vehicle) => {
    const id = vehicle.mission_id ?? "";
    const news = { vehicle, mission: missionOf.get(id), route: routeOf.get(id) };
    return moverOf(news, shortestGlide, known.current.get(vehicle.id));
  });
  known.current = new Map(movers.map((mover) => [mover.vehicle.id, mover]));
  return movers;
}
