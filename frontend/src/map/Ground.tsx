import { type Signal, useSignal } from "@preact/signals";
import { useEffect, useLayoutEffect, useRef, useState } from "preact/hooks";
import { isDark } from "../ui/appearance";
import { cornersOf } from "./coverage";
import {
  type Box,
  boxAround,
  clamped,
  overlap,
  type Point,
  project,
  scaleOf,
  toScreen,
  type View,
} from "./projection";
import { type Drawing, type Renderer, startRenderer } from "./renderer";
import { type MapInfo, mapInfo } from "./tiles";

/** Where on the screen the map has anything. Null if that is nowhere. */
function landOf(map: MapInfo | null, view: View): Box | null {
  if (!map || view.zoom < map.min_zoom) return null;
  const box = boxAround(cornersOf(map).map((corner) => toScreen(view, project(corner))));
  const { width, height } = view;
  if (!overlap(box, { left: 0, top: 0, right: width, bottom: height })) return null;
  return {
    left: clamped(box.left, 0, width),
    top: clamped(box.top, 0, height),
    right: clamped(box.right, 0, width),
    bottom: clamped(box.bottom, 0, height),
  };
}

export type Underfoot = ReturnType<typeof useGround>;

export function useGround(view: View) {
  const map = mapInfo.value;
  const drawing = useSignal<Drawing>("loading");
  const land = view.width > 0 ? landOf(map, view) : null;
  // Starting WebGL is costly, so it waits for a view with some of the map in it, and then stays.
  const isNeeded = useRef(false);
  isNeeded.current ||= !!land;
  const state = !map ? "none" : !land ? "off" : drawing.value;
  return { map: isNeeded.current ? map : null, land, drawing, state } as const;
}

export function Ground({ view, origin, ground }: { view: View; origin: Point; ground: Underfoot }) {
  const { map, land, drawing, state } = ground;
  return (
    <>
      <Grid view={view} origin={origin} land={state === "whole" ? land : null} />
      {map && <BaseMap map={map} view={view} drawing={drawing} />}
    </>
  );
}

/** Squares as long as the scale, which show wherever no map covers them. */
function Grid({ view, origin, land }: { view: View; origin: Point; land: Box | null }) {
  const { pixels } = scaleOf(view);
  const { x, y } = toScreen(view, origin);
  let lines = "";
  for (let at = x % pixels; at < view.width; at += pixels) lines += `M${at} 0V${view.height}`;
  for (let at = y % pixels; at < view.height; at += pixels) lines += `M0 ${at}H${view.width}`;
  return (
    <svg class="map-layer" aria-hidden="true">
      <path class="map-grid" d={lines} />
      {land && (
        <path
          class="map-land"
          d={`M${land.left} ${land.top}H${land.right}V${land.bottom}H${land.left}z`}
        />
      )}
    </svg>
  );
}

function BaseMap({ map, view, drawing }: { map: MapInfo; view: View; drawing: Signal<Drawing> }) {
  const container = useRef<HTMLDivElement>(null);
  const [renderer, setRenderer] = useState<Renderer>();

  useEffect(() => {
    let isWanted = true;
    const report = (state: Drawing) => isWanted && (drawing.value = state);
    const job = { container: container.current as HTMLElement, map, isDark: isDark.value, view };
    report("loading");
    const started = startRenderer({ ...job, report }).catch(() => void report("failed"));
    void started.then((ready) => isWanted && setRenderer(ready));
    return () => {
      isWanted = false;
      setRenderer(undefined);
      void started.then((ready) => ready?.close());
    };
  }, [map.version, isDark.value]);

  useLayoutEffect(() => renderer?.show(view), [renderer, view]);
  return (
    <div
      key={`${map.version} ${isDark.value}`}
      ref={container}
      class="map-layer map-base"
      aria-hidden="true"
      inert
    />
  );
}
