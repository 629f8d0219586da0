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
}

const SLACK_MS = 35_000;

/** The event's own offset, or undefined where the clock of the present batch applies. */
export function ownOffsetMs(atMs: number, then: Circumstances, now: Reading): number | undefined {
  const { last } = then;
  if (!last || Math.abs(last.offsetMs - now.offsetMs) < 5000) return undefined;
  if (then.steady) return last.offsetMs;
  // The jump came before the event or after it. Either way it lies between the two readings.
  const fits = (offsetMs: number) =>
    last.serverMs - SLACK_MS <= atMs + offsetMs && atMs + offsetMs <= now.serverMs + SLACK_MS;
  if (fits(now.offsetMs)) return undefined;
  if (fits(last.offsetMs)) return last.offsetMs;
  // It jumped twice. At its earliest possible time the event overrules nothing it should not.
  return last.serverMs - atMs;
}
