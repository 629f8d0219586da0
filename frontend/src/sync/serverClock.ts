/** The server's time, as well as this device can know it. */

import type { Api } from "../api/types";
import type { Circumstances, Reading } from "../domain/clock";
import { remembered } from "./remembered";

export const reading = remembered<Reading | null>("clock", null);

/** The wall clock less the monotonic one. It changes only when the wall clock jumps, or in sleep. */
const drift = () => Date.now() - performance.now();
let driftAtReading: number | undefined;

export function isSteady(): boolean {
  return driftAtReading !== undefined && Math.abs(drift() - driftAtReading) < 2000;
}

export function circumstances(): Circumstances {
  return { last: reading.peek(), steady: isSteady() };
}

export function serverNow(): number {
  return Date.now() + (reading.peek()?.offsetMs ?? 0);
}

/** Call as a batch is sent, and call the result with its receipt. */
export function startReading(): (receipt: Api["ClockReading"]) => void {
  const driftAtSending = drift();
  return (receipt) => {
    driftAtReading = driftAtSending;
    reading.value = { offsetMs: receipt.clock_offset_s * 1000, serverMs: Date.parse(receipt.now) };
  };
}
