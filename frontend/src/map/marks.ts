/** Everything but victims that has a marker, and what its label says. */

import {
  Ambulance,
  Crosshair,
  Hospital,
  type LucideIcon,
  MapPin,
  Minus,
  Tent,
  Wrench,
} from "lucide-preact";
import type { Api } from "../api/types";
import { isPlaced, OLD_POSITION_MS } from "../fleet/planning";
import { agencyText } from "../fleet/words";
import { t } from "../i18n";
import { ago, now } from "../ui/time";
import type { Contents } from "./contents";
import { isUnderWay } from "./interest";
import type { Closed } from "./Lines";
import { distance, metresBetween, type Point, project, worldPx } from "./projection";
import type { Mover } from "./useMovers";

/** A mission that fetches from nearer than this is at the scene itself. */
const SAME_PLACE_M = 60;

/** From further out, a zone that is this near to the scene is part of the scene's marker. */
const [ZONES_ZOOM, ZONE_APART_PX] = [15.5, 50];

export interface Mark {
  id: string;
  kind: "vehicle" | "hospital" | "zone" | "scene" | "closure" | "pin" | "me";
  at: Point;
  /** Where it is drawn, if it glides. */
  pose?: Mover["pose"];
  icon?: LucideIcon;
  name: string;
  /** The label's second line. */
  note?: string;
  /** Only for a screen reader, since the marker's look says it. */
  aloud?: string;
  /** Whose label gets room first. With none, it shows only under the pointer. */
  rank?: number;
  state?: string;
  isOwn?: boolean;
  isOld?: boolean;
  /** Degrees from north. */
  bearing?: number;
  onPress?: () => void;
}

/** Labels of the first rank give way only to victims. From the minor one on, most cover no marker. */
export const [FIRST, MINOR] = [0, 3];

function doing({ vehicle, mission }: Mover, fleet: Contents["fleet"]): string {
  if (vehicle.status === "broken") return t("Broken down");
  if (vehicle.status === "off_duty") return t("Off duty");
  if (vehicle.status === "available") return t("Available");
  const broken = fleet?.vehicles?.find(({ id }) => id === mission?.relieving_id);
  if (mission?.state === "to_scene") {
    if (broken) return t("Relief for {vehicle}", { vehicle: broken.call_sign });
    if (mission.from_hospital_id) return t("Transfer");
    return mission.arrived ? t("At the scene") : t("To the scene");
  }
  return mission?.state === "to_hospital" ? t("To hospital") : t("On a mission");
}

export function vehicleMark(mover: Mover, { fleet, own, onVehicle }: Contents): Mark {
  const { vehicle, mission, fix, pose } = mover;
  const { id, status, position_at: heard } = vehicle;
  const isOld = !heard || now() - Date.parse(heard) > OLD_POSITION_MS;
  const isUrgent = status === "broken" || (!!mission?.relieving_id && mission.state === "to_scene");
  const [task, age] = [doing(mover, fleet), isOld && (heard ? ago(heard) : t("No signal yet"))];
  const isSaid = status !== "available";
  return {
    id,
    kind: "vehicle",
    at: fix,
    pose,
    icon: status === "broken" ? Wrench : Ambulance,
    name: vehicle.call_sign,
    note: [isSaid && task, age].filter(Boolean).join(" · "),
    aloud: isSaid ? undefined : task,
    rank: id === own || isUrgent ? FIRST : status === "busy" ? 1 : 4,
    state: isUrgent && status !== "broken" ? "relief" : status,
    isOwn: id === own,
    isOld,
    bearing:
      !isOld && status !== "broken" && (vehicle.speed ?? 0) > 1
        ? (vehicle.bearing ?? undefined)
        : undefined,
    onPress: onVehicle && (() => onVehicle(id)),
  };
}

export function closureMark({ id, sign, closure }: Closed): Mark {
  const note = closure.in_force ? t("Road closed") : t("Not closed yet");
  const state = closure.in_force ? undefined : "planned";
  return { id, kind: "closure", at: sign, icon: Minus, name: closure.name, note, state };
}

function sceneMarks({ centre, victims, zones, fleet }: Contents): Mark[] {
  const fetches = (mission: Api["MissionInfo"]) =>
    isUnderWay(mission) &&
    mission.state !== "to_hospital" &&
    !mission.relieving_id &&
    !mission.from_hospital_id;
  const places = [
    ...(victims || zones ? [centre] : []),
    ...(fleet?.missions ?? []).filter(fetches),
  ];
  const distinct: Point[] = [];
  for (const at of places.map(project)) {
    if (distinct.every((other) => metresBetween(at, other) > SAME_PLACE_M)) distinct.push(at);
  }
  // Another agency's vehicles report no position, so its name stands where they are bound.
  const agenciesAt = (at: Point) =>
    (fleet?.missions ?? [])
      .filter(
        (one) => one.agency && fetches(one) && metresBetween(at, project(one)) <= SAME_PLACE_M,
      )
      .map(agencyText);
  return distinct.map((at, index) => ({
    id: `scene/${index}`,
    kind: "scene",
    at,
    icon: Crosshair,
    name: index === 0 ? t("Scene") : t("Pick-up point"),
    note: [...new Set(agenciesAt(at))].join(", ") || undefined,
    rank: 3,
  }));
}

export function placeMarks(contents: Contents, zoom: number): Mark[] {
  const { fleet, zones = [], own, pin, me, onHospital } = contents;
  const marks = sceneMarks(contents);
  for (const zone of zones.filter(isPlaced)) {
    const [{ name }, at] = [zone, project(zone)];
    const isLost =
      zoom < ZONES_ZOOM && distance(at, project(contents.centre)) * worldPx(zoom) < ZONE_APART_PX;
    if (!isLost) marks.push({ id: `zone/${name}`, kind: "zone", at, icon: Tent, name, rank: 2 });
  }
  for (const hospital of fleet?.hospitals ?? []) {
    const { id, name } = hospital;
    marks.push({
      id,
      kind: "hospital",
      at: project(hospital),
      icon: Hospital,
      name,
      rank: id === own ? FIRST : 2,
      isOwn: id === own,
      onPress: onHospital && (() => onHospital(id)),
    });
  }
  if (pin)
    marks.push({
      id: "pin",
      kind: "pin",
      at: project(pin),
      icon: MapPin,
      name: t("The chosen place"),
    });
  if (me) marks.push({ id: "me", kind: "me", at: project(me), name: t("You are here") });
  return marks;
}
