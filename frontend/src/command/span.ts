import type { Scene } from "../sync/scene";
import { now } from "../ui/time";

/** From the opening, or the first victim if that was earlier, to now or the closing. */
export function spanOf({ info, replica }: Scene): [number, number] {
  const openedMs = Date.parse(info.value?.opened_at ?? "");
  const closedAt = info.value?.closed_at;
  // One entry with a broken time must not squeeze the incident into a corner.
  const dayBefore = new Date(openedMs - 86_400_000).toISOString();
  let first = new Date(openedMs).toISOString();
  for (const { found_at } of replica.victims.peek()) {
    if (found_at < first && found_at > dayBefore) first = found_at;
  }
  const fromMs = Date.parse(first);
  return [fromMs, Math.max(closedAt ? Date.parse(closedAt) : now(), fromMs + 1000)];
}
