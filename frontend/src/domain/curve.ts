/** How many victims were in each category over time, by all that is known now. */

import { ofKind } from "./events";
import type { Victim } from "./fold";
import { CATEGORIES, type Category, headsOf, shown } from "./heads";
import { perVictim } from "./perVictim";
import type { Replica } from "./replica";

type Change = { atMs: number; category: Category };

/** Of a longer history only the end is drawn step by step, since each step reads all before it. */
const MOST_STEPS = 50;

const changesOf = perVictim((victim, standing): Change[] => {
  const triaged = ofKind(standing, "triaged");
  const replaces = new Map(triaged.map((event) => [event.id, event.data.replaces ?? []]));
  const changes: Change[] = [{ atMs: Date.parse(victim.found_at), category: "white" }];
  triaged.forEach((event, index) => {
    if (index > 0 && index < triaged.length - MOST_STEPS) return;
    const soFar = triaged.slice(0, index + 1);
    const heads = headsOf(
      soFar.map(({ id }) => id),
      replaces,
    );
    const category =
      soFar.length === triaged.length
        ? victim.category
        : shown(soFar.filter(({ id }) => heads.has(id)).map(({ data }) => data.category));
    changes.push({ atMs: Date.parse(event.at), category });
  });
  return changes;
});

/** For each category its count at `points` evenly spaced times. The last is the present count. */
export function curve(
  replica: Replica,
  victims: readonly Victim[],
  [fromMs, toMs]: readonly [number, number],
  points: number,
): Record<Category, Int32Array> {
  const counts = Object.fromEntries(
    CATEGORIES.map((category) => [category, new Int32Array(points)]),
  ) as Record<Category, Int32Array>;
  const add = (series: Int32Array, point: number, amount: number) => {
    series[point] = (series[point] ?? 0) + amount;
  };
  for (const victim of victims) {
    let before: Category | undefined;
    for (const { atMs, category } of changesOf(replica, victim)) {
      const share = Math.min(1, Math.max(0, (atMs - fromMs) / (toMs - fromMs)));
      const point = Math.ceil(share * (points - 1));
      if (before) add(counts[before], point, -1);
      add(counts[category], point, 1);
      before = category;
    }
  }
  for (const series of Object.values(counts)) {
    for (let point = 1; point < points; point++) add(series, point, series[point - 1] ?? 0);
  }
  return counts;
}
