import { type Signal, signal } from "@preact/signals";
import { useRef } from "preact/hooks";
import type { Api } from "../api/types";
import { along, type Pose, poseOn, wayTo } from "./glide";
import { animate } from "./motion";
import { decoded } from "./polyline";
import { distance, type Point, project } from "./projection";

/** Short, since a marker that is still gliding shows the past. */
const GLIDE_MS = 900;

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

const byId = <Row extends { id: string }>(rows: readonly Row[] = []) =>
  new Map(rows.map((row) => [row.id, row]));

/** Takes over from the mover that the vehicle was, and sets it gliding to the new fix. */
function moverOf(news: Pick<Mover, "vehicle" | "mission" | "route">, before?: Mover): Mover {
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
  const stop = animate(GLIDE_MS, (share) => (pose.value = along(way, share)));
  return { ...news, fix, line, pose, stop };
}

export function useMovers({ vehicles = [], missions, routes }: Partial<Api["Fleet"]>): Mover[] {
  const known = useRef(new Map<string, Mover>());
  const [missionOf, routeOf] = [byId(missions), byId(routes)];
  const movers = vehicles.map((vehicle) => {
    const id = vehicle.mission_id ?? "";
    const news = { vehicle, mission: missionOf.get(id), route: routeOf.get(id) };
    return moverOf(news, known.current.get(vehicle.id));
  });
  known.current = new Map(movers.map((mover) => [mover.vehicle.id, mover]));
  return movers;
}
