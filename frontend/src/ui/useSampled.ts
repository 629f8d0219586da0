import { type ReadonlySignal, useSignal } from "@preact/signals";
import { useEffect } from "preact/hooks";
import { AFTER_PAINT_MS } from "../sync/loop";

/** A signal's value, changing at most once in `ms`. For what is costly to draw and not urgent. */
export function useSampled<T>(source: ReadonlySignal<T>, ms = 1000): T {
  const sample = useSignal(source.peek());
  useEffect(() => {
    let timer: ReturnType<typeof setTimeout> | undefined;
    function take(): void {
      timer = undefined;
      if (sample.peek() === source.peek()) return;
      sample.value = source.peek();
      timer = setTimeout(take, ms);
    }
    const stop = source.subscribe(() => (timer ??= setTimeout(take, AFTER_PAINT_MS)));
    return () => {
      stop();
      clearTimeout(timer);
    };
  }, [source]);
  return sample.value;
}
