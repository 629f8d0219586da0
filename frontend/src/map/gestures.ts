/** Fingers, mouse and keys on a map. They work the same with and without WebGL. */

import type { RefObject } from "preact";
import { useLayoutEffect, useRef } from "preact/hooks";
import { rounded } from "../ui/position";
import type { Contents } from "./contents";
import {
  between,
  type Camera,
  clamped,
  distance,
  moved,
  type Point,
  toWorld,
  unproject,
} from "./projection";
import type { Steering } from "./useCamera";

/** A gloved tap wanders. */
const TAP_PX = 10;
const KEY_PX = 60;
const LINE_PX = 20;
const WHEEL_PX_PER_LEVEL = 250;

const ARROWS: Record<string, Point> = {
  ArrowLeft: { x: 1, y: 0 },
  ArrowRight: { x: -1, y: 0 },
  ArrowUp: { x: 0, y: 1 },
  ArrowDown: { x: 0, y: -1 },
};
const LEVELS: Record<string, number> = { "+": 1, "=": 1, "-": -1 };

interface Listener {
  /** The user has moved the map. */
  onMove(): void;
  /** Says whether the tap meant something. */
  onTap(pixel: Point): boolean;
}

export function zoomed(camera: Steering, levels: number): Camera {
  const view = camera.aim();
  const middle = { x: view.width / 2, y: view.height / 2 };
  return moved(view, middle, middle, levels);
}

export function useGestures(
  surface: RefObject<HTMLElement | null>,
  camera: Steering,
  handlers: Pick<Listener, "onMove"> & Pick<Contents, "onPick">,
): void {
  const latest = useRef(handlers);
  latest.current = handlers;
  function onTap(pixel: Point): boolean {
    const { onMove, onPick } = latest.current;
    if (!onPick) return false;
    onMove(); // What is picked must stay under the finger.
    const { x, y } = toWorld(camera.view.peek(), pixel);
    onPick(rounded(unproject({ x: clamped(x, 0, 1), y })));
    return true;
  }
  const onMove = () => latest.current.onMove();
  useLayoutEffect(() => steerBy(surface.current as HTMLElement, camera, { onMove, onTap }), []);
}

/** Gives the way to stop. */
function steerBy(surface: HTMLElement, camera: Steering, listener: Listener): () => void {
  const stopper = new AbortController();
  const fingers = new Map<number, Point>();
  let isDragging = false;
  let wasTaken = false;
  let pending: Camera | undefined;

  function on<Name extends keyof HTMLElementEventMap>(
    name: Name,
    handle: (event: HTMLElementEventMap[Name]) => void,
    capture = false,
  ): void {
    const onMap = (event: HTMLElementEventMap[Name]) =>
      (event.target as Element).closest(".map dialog") || handle(event);
    surface.addEventListener(name, onMap, { signal: stopper.signal, passive: false, capture });
  }
  function pixelOf({ clientX, clientY }: MouseEvent): Point {
    const { left, top } = surface.getBoundingClientRect();
    return { x: clientX - left, y: clientY - top };
  }
  /** Two fingers report more often than the screen is drawn. */
  function move(from: Point, to: Point, levels = 0): void {
    if (!pending) {
      requestAnimationFrame(() => {
        if (pending) camera.jumpTo(pending);
        pending = undefined;
      });
    }
    pending = moved({ ...camera.view.peek(), ...pending }, from, to, levels);
    listener.onMove();
  }

  on("pointerdown", (event) => {
    if (event.button !== 0) return;
    if (event.isPrimary) fingers.clear();
    fingers.set(event.pointerId, pixelOf(event));
    isDragging = fingers.size > 1;
  });
  on("pointermove", (event) => {
    const [from, to] = [fingers.get(event.pointerId), pixelOf(event)];
    if (!from || !event.buttons || (!isDragging && distance(from, to) < TAP_PX)) return;
    isDragging = true;
    // Not before, or a tap would never reach the marker under it.
    surface.setPointerCapture(event.pointerId);
    fingers.set(event.pointerId, to);
    const other = [...fingers].find(([id]) => id !== event.pointerId)?.[1];
    if (!other) return move(from, to);
    const spread = (distance(to, other) || 1) / (distance(from, other) || 1);
    move(between(from, other, 0.5), between(to, other, 0.5), Math.log2(spread));
  });
  on("pointerup", (event) => fingers.delete(event.pointerId));
  on("pointercancel", (event) => fingers.delete(event.pointerId));

  on(
    "click",
    (event) => {
      const isOnMarker = (event.target as Element).closest("button");
      if (isDragging && event.detail > 0) event.stopPropagation();
      // The second half of a double tap would add a corner twice.
      else if (!isOnMarker && event.detail < 2) wasTaken = listener.onTap(pixelOf(event));
    },
    true,
  );
  on("dblclick", (event) => {
    if (wasTaken || (event.target as Element).closest("button")) return;
    listener.onMove();
    camera.easeTo(moved(camera.view.peek(), pixelOf(event), pixelOf(event), 1));
  });
  on("wheel", (event) => {
    // Someone who scrolls a page past the map does not mean the map.
    const page = surface.closest("dialog") ?? document.documentElement;
    const isMeant = event.ctrlKey || surface.matches(":focus-within");
    if (!isMeant && page.scrollHeight > page.clientHeight) return;
    event.preventDefault();
    const pixels = event.deltaY * (event.deltaMode === event.DOM_DELTA_PIXEL ? 1 : LINE_PX);
    move(pixelOf(event), pixelOf(event), -pixels / WHEEL_PX_PER_LEVEL);
  });
  on("keydown", (event) => {
    if (event.ctrlKey || event.metaKey || event.altKey) return;
    const view = camera.aim();
    const [arrow, levels] = [ARROWS[event.key], LEVELS[event.key]];
    if (arrow) {
      const step = event.shiftKey ? KEY_PX / 10 : KEY_PX;
      camera.jumpTo(moved(view, { x: 0, y: 0 }, { x: arrow.x * step, y: arrow.y * step }));
    } else if (levels) camera.easeTo(zoomed(camera, levels));
    else if (event.key !== "Enter" || (event.target as Element).closest("button")) return;
    else listener.onTap({ x: view.width / 2, y: view.height / 2 });
    listener.onMove();
    event.preventDefault();
  });
  return () => stopper.abort();
}
