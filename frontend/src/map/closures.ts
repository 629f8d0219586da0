import { signal } from "@preact/signals";
import { useEffect } from "preact/hooks";
import { api, call } from "../api/client";
import type { Api } from "../api/types";
import { keepRunning } from "../sync/loop";

const LOOK_AGAIN_MS = 10_000;

export type Closure = Api["ClosureInfo"];

/** The last that the server gave, for real incidents and for exercises. */
const known = [
  signal<Closure[] | undefined>(undefined),
  signal<Closure[] | undefined>(undefined),
] as const;

export const closuresOf = (exercise: boolean) => known[exercise ? 1 : 0];

let changes = 0;

/** Shows at once what the server has just confirmed. */
export function changeClosures(exercise: boolean, change: (all: Closure[]) => Closure[]): void {
  changes++;
  closuresOf(exercise).value = change(closuresOf(exercise).peek() ?? []);
}

export async function refreshClosures(exercise: boolean): Promise<void> {
  const [held, before] = [closuresOf(exercise), changes];
  const { closures } = await call(
    api.GET("/api/v1/map/closures", { params: { query: { exercise } } }),
  );
  // An answer that was under way would take a change back.
  if (changes === before && JSON.stringify(closures) !== JSON.stringify(held.peek()))
    held.value = closures;
}

export function useClosures(exercise: boolean): Closure[] | undefined {
  useEffect(() => keepRunning(() => refreshClosures(exercise), LOOK_AGAIN_MS).stop, [exercise]);
  return closuresOf(exercise).value;
}
