import { useSignal } from "@preact/signals";
import { useEffect, useRef } from "preact/hooks";
import { keepRunning, type Loop } from "../sync/loop";
import { messageOf } from "./action";

/** Something read from the server for as long as a screen shows it. The last answer stays. */
export function useLoaded<T>(load: () => Promise<T>, everyMs = 30_000) {
  const data = useSignal<T | undefined>(undefined);
  const error = useSignal<string | null>(null);
  const loop = useRef<Loop>(null);
  useEffect(() => {
    loop.current = keepRunning(async () => {
      try {
        data.value = await load();
        error.value = null;
      } catch (cause) {
        error.value = messageOf(cause);
        throw cause;
      }
    }, everyMs);
    return loop.current.stop;
  }, []);
  return { data: data.value, error: error.value, reload: () => loop.current?.wake() };
}
