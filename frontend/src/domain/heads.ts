/** The conflict rule. triage/heads.py is the same rule, and explains it. */

/** In the order in which they win. */
export const VERDICTS = ["red", "yellow", "silver", "blue", "green", "black"] as const;
export const CATEGORIES = [...VERDICTS, "white"] as const;

export type Verdict = (typeof VERDICTS)[number];
export type Category = (typeof CATEGORIES)[number];

type Edges = ReadonlyMap<string, readonly string[]>;

export function headsOf(standing: readonly string[], replaces: Edges): Set<string> {
  const visited = new Set<string>();
  const starts = standing.filter((event) => walk(event, replaces, visited).length > 0);

  const heads = new Set<string>();
  const covered = new Set<string>();
  for (const start of starts.reverse()) {
    const below = walk(start, replaces, covered);
    if (below.length === 0) continue;
    const upwards = new Map(below.map((event) => [event, [] as string[]]));
    for (const event of below) {
      for (const older of replaces.get(event) ?? []) upwards.get(older)?.push(event);
    }
    walk(start, upwards, heads);
  }
  return new Set(standing.filter((event) => heads.has(event)));
}

export function shown(categories: readonly Category[]): Category {
  return CATEGORIES.find((category) => categories.includes(category)) ?? "white";
}

/** What a writer who did not see the category may replace. Null: there is nothing to write. */
export function replacedUnseen(heads: ReadonlyMap<string, Category>, to: Verdict): string[] | null {
  const present = shown([...heads.values()]);
  if ([...heads.values()].includes(to)) return null;
  const raises = (present === "green" && to === "yellow") || (isRaisable(present) && to === "red");
  return raises ? [...heads].filter(([, its]) => isRaisable(its)).map(([head]) => head) : [];
}

const isRaisable = (category: Category) => category === "green" || category === "yellow";

function walk(start: string, edges: Edges, visited: Set<string>): string[] {
  const found: string[] = [];
  const waiting = [start];
  for (let event = waiting.pop(); event !== undefined; event = waiting.pop()) {
    if (visited.has(event)) continue;
    visited.add(event);
    found.push(event);
    waiting.push(...(edges.get(event) ?? []));
  }
  return found;
}
