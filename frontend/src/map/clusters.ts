/** Where victims are drawn, and which of them share a marker. */

import type { Victim } from "../domain/fold";
import type { Category } from "../domain/heads";
import { countByCategory, isAtScene } from "../domain/listing";
import type { Zone } from "../domain/logbook";
import { isPlaced } from "../fleet/planning";
import { distance, type Point, project } from "./projection";

/** Someone whom nobody has triaged must not hide behind the walking wounded, or the dead. */
const URGENCY: Record<Category, number> = {
  red: 0,
  yellow: 1,
  silver: 2,
  blue: 3,
  white: 4,
  green: 5,
  black: 6,
};

/** A zone takes in those who lie outside it only when its marker would hide them. */
const INTO_ZONE = 0.75;

export type Spot = { victim: Victim; at: Point; inZone: boolean };

/** The first of its spots is the most urgent. */
export interface Cluster {
  id: string;
  at: Point;
  category: Category;
  spots: Spot[];
  counts: Record<Category, number>;
}

const byUrgency = (a: Spot, b: Spot) => URGENCY[a.victim.category] - URGENCY[b.victim.category];

/** Those at the scene: in their zone if that has a place, or else at their last position. */
export function spotsOf(victims: readonly Victim[], zones: readonly Zone[]) {
  const places = new Map(zones.filter(isPlaced).map((zone) => [zone.name, project(zone)]));
  const spots: Spot[] = [];
  let unplaced = 0;
  for (const victim of victims.filter(isAtScene)) {
    const zone = places.get(victim.zone ?? "");
    const at = zone ?? (isPlaced(victim) && project(victim));
    if (at) spots.push({ victim, at, inZone: !!zone });
    else unplaced++;
  }
  // The first in an area gives a cluster its place, and a zone's belongs on the zone.
  spots.sort((a, b) => Number(b.inZone) - Number(a.inZone) || byUrgency(a, b));
  return { spots, unplaced };
}

/** Joins those within `reach` of a cluster's first. The time grows in line with the number of spots. */
export function clustered(spots: readonly Spot[], reach: number): Cluster[] {
  const clusters: Cluster[] = [];
  const cells = new Map<number, Cluster[]>();
  const columns = Math.ceil(1 / reach) + 2;
  const around = [-columns, 0, columns].flatMap((row) => [row - 1, row, row + 1]);
  for (const spot of spots) {
    const cell = Math.floor(spot.at.y / reach) * columns + Math.floor(spot.at.x / reach);
    let [home, nearest] = [undefined as Cluster | undefined, reach];
    for (const step of around) {
      for (const cluster of cells.get(cell + step) ?? []) {
        const isStranger = cluster.spots[0]?.inZone && !spot.inZone;
        const away = distance(cluster.at, spot.at) / (isStranger ? INTO_ZONE : 1);
        if (away < nearest) [home, nearest] = [cluster, away];
      }
    }
    const { id, category } = spot.victim;
    if (!home) {
      home = { id, at: spot.at, category, spots: [], counts: countByCategory([]) };
      clusters.push(home);
      cells.set(cell, [...(cells.get(cell) ?? []), home]);
    }
    home.spots.push(spot);
    home.counts[category]++;
    if (URGENCY[category] < URGENCY[home.category]) home.category = category;
  }
  for (const cluster of clusters) cluster.spots.sort(byUrgency);
  return clusters;
}
