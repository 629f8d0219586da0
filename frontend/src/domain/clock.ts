/** Finding out that this device's clock jumped between recording an event and sending it. */

/** What the server said of this device's clock, and when by its own. */
export interface Reading {
  offsetMs: number;
  serverMs: number;
}

/** What was known of the clock when an event was recorded. */
export interface Circumstances {
  last: Reading | null;
  /** The clock is known not to have jumped since that reading. */
  steady: boolean;
  /** By the server's clock: just after all that the device knew of when it recorded the event. */
  notBeforeMs?: number;
}

const SLACK_MS = 35_000;

/** The offset to go by until the server is heard again. A clock may have fallen back to 1970. */
export function presumedOffsetMs(atMs: number, { last, notBeforeMs }: Circumstances): number {
  return Math.max(last?.offsetMs ?? 0, (notBeforeMs ?? -Infinity) - atMs);
}

/** The event's own offset, or undefined where the clock of the present batch applies. */
export function ownOffsetMs(atMs: number, then: Circumstances, now: Reading): number | undefined {
  const { last } = then;
  if (!last) return undefined;
  const readingsAgree = Math.abs(last.offsetMs - now.offsetMs) < 5000;
  if (then.steady) return readingsAgree ? undefined : last.offsetMs;
  // The jump came before the event or after it. Either way it lies between the two readings.
  const fits = (offsetMs: number) =>
    last.serverMs - SLACK_MS <= atMs + offsetMs && atMs + offsetMs <= now.serverMs + SLACK_MS;
  if (fits(now.offsetMs)) return undefined;
  if (fits(last.offsetMs)) return last.offsetMs;
  // It jumped twice, perhaps away and back. At its earliest possible time the event overrules
  // only what its author saw.
  return (then.notBeforeMs ?? last.serverMs) - atMs;
}
