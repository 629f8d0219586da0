/** Two linked servers that hold an event with different times both end with the earlier. */

import type { Api } from "../api/types";
import { microseconds, type Stamp } from "./events";

type Retiming = Stamp & { kind: "retimed"; data: Api["RetimedData"] };

export function isRetiming(event: { kind: string }): event is Retiming {
  return event.kind === "retimed";
}

/** A journal as its server now has it. A copy keeps each entry as it came. */
export function withRetimings(entries: readonly Api["Entry"][]): Api["Entry"][] {
  const byId = new Map(entries.map((entry) => [entry.id, entry]));
  const retimings = entries.filter(isRetiming) as unknown as Retiming[];
  for (const moved of retimed(retimings, { peek: (id) => byId.get(id) })) byId.set(moved.id, moved);
  return [...byId.values()];
}

/** The events of `held` that the retimings move, with their new times. */
export function retimed<E extends Stamp>(
  retimings: readonly Retiming[],
  held: { peek(id: string): E | undefined },
): E[] {
  const moved = new Map<string, E>();
  for (const { data } of retimings) {
    const event = moved.get(data.event) ?? held.peek(data.event);
    if (event && microseconds(data.at) < microseconds(event.at)) {
      moved.set(event.id, { ...event, at: data.at });
    }
  }
  return [...moved.values()];
}
