import { useSignal } from "@preact/signals";
import type { RefObject } from "preact";
import { useLayoutEffect, useMemo } from "preact/hooks";
import { animate } from "./motion";
import { between, type Camera, distance, type Point, type View, worldPx } from "./projection";

const EASE_MS = 450;
/** Further than this, the ground would only flicker past. */
const LONGEST_EASE_PX = 4000;

export type Steering = ReturnType<typeof useCamera>;

/** The view of a map in `frame`. It has no width until the frame is laid out. */
export function useCamera(frame: RefObject<HTMLElement | null>, start: Point) {
  const view = useSignal<View>({ ...start, zoom: 16, width: 0, height: 0 });

  useLayoutEffect(() => {
    const observer = new ResizeObserver(([entry]) => {
      const { width = 0, height = 0 } = entry?.contentRect ?? {};
      view.value = { ...view.peek(), width, height };
    });
    if (frame.current) observer.observe(frame.current);
    return () => observer.disconnect();
  }, []);

  return useMemo(() => {
    let goal: Camera | undefined;
    let stop = () => {};
    const show = ({ x, y, zoom }: Camera) => (view.value = { ...view.peek(), x, y, zoom });
    function jumpTo(camera: Camera): void {
      stop();
      goal = undefined;
      show(camera);
    }
    function easeTo(to: Camera): void {
      const from = view.peek();
      const pixels = distance(from, to) * worldPx(Math.min(from.zoom, to.zoom));
      jumpTo(pixels > LONGEST_EASE_PX ? to : from);
      if (pixels > LONGEST_EASE_PX) return;
      goal = to;
      stop = animate(EASE_MS, (share) => {
        const eased = 1 - (1 - share) ** 3;
        // By width of the view, not by level, so that what is zoomed in on keeps a straight course.
        const span = (1 - eased) * 2 ** -from.zoom + eased * 2 ** -to.zoom;
        show({ ...between(from, to, eased), zoom: -Math.log2(span) });
      });
    }
    /** The view as it will be once it rests. */
    const aim = (): View => ({ ...view.peek(), ...goal });
    return { view, aim, jumpTo, easeTo };
  }, []);
}
