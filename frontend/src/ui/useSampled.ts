import { type ReadonlySignal, useSignal } from "@preact/signals";
import { useEffect } from "preact/hooks";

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
    const stop = source.subscribe(() => timer ?? take());
    return () => {
      stop();
      clearTimeout(timer);
    };
  }, [source]);
  return sample.value;
}
