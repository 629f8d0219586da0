/** Two linked servers that hold an event with different times both end with the earlier. */

import type { Api } from "../api/types";
import { microseconds, type Stamp } from "./events";

type Retiming = Stamp & { kind: "retimed"; data: Api["RetimedData"] };

export function isRetiming(event: { kind: string }): event is Retiming {
  return event.kind === "retimed";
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
