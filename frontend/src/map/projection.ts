/** Web Mercator, as the tiles have it. North is always up. */

import type { Position } from "../ui/position";

/** On the world, from 0 to 1 eastward and southward. On the screen, in pixels. */
export type Point = { x: number; y: number };
export type Size = { width: number; height: number };
export type Box = { left: number; top: number; right: number; bottom: number };

/** The point of the world in the middle of the map. */
export type Camera = Point & { zoom: number };
export type View = Camera & Size;

const MIN_ZOOM = 2;
export const MAX_ZOOM = 20;

/** How much of the right edge the map's buttons cover. */
export const BUTTONS_PX = 64;

const TILE_PX = 512;
const EQUATOR_M = 40_030_229;
const RADIANS = Math.PI / 180;

export const clamped = (value: number, least: number, most: number): number =>
  Math.min(most, Math.max(least, value));

export function project({ lat, lon }: Position): Point {
  const north = Math.asinh(Math.tan(clamped(lat, -85.05, 85.05) * RADIANS));
  return { x: (lon + 180) / 360, y: 0.5 - north / (2 * Math.PI) };
}

export function unproject({ x, y }: Point): Position {
  return { lat: Math.atan(Math.sinh((0.5 - y) * 2 * Math.PI)) / RADIANS, lon: x * 360 - 180 };
}

/** How wide the world is at this zoom. */
export const worldPx = (zoom: number): number => TILE_PX * 2 ** zoom;

/** How wide the world would be if all of it had the scale of this point. */
export const worldM = (at: Point): number => EQUATOR_M / Math.cosh((0.5 - at.y) * 2 * Math.PI);

export const distance = (a: Point, b: Point): number => Math.hypot(a.x - b.x, a.y - b.y);

export const metresBetween = (a: Point, b: Point): number => distance(a, b) * worldM(a);

export const between = (a: Point, b: Point, share: number): Point => ({
  x: a.x + (b.x - a.x) * share,
  y: a.y + (b.y - a.y) * share,
});

export function toScreen(view: View, { x, y }: Point): Point {
  const world = worldPx(view.zoom);
  return { x: (x - view.x) * world + view.width / 2, y: (y - view.y) * world + view.height / 2 };
}

export function toWorld(view: View, { x, y }: Point): Point {
  const world = worldPx(view.zoom);
  return { x: view.x + (x - view.width / 2) / world, y: view.y + (y - view.height / 2) / world };
}

/** A margin below zero reaches beyond the edges. */
export function isInView(view: View, point: Point, margin = 0): boolean {
  const { x, y } = toScreen(view, point);
  return x >= margin && y >= margin && x <= view.width - margin && y <= view.height - margin;
}

/** Zoomed by `levels`, with what was under the pixel `from` now under `to`. */
export function moved(view: View, from: Point, to: Point, levels = 0): Camera {
  const zoom = clamped(view.zoom + levels, MIN_ZOOM, MAX_ZOOM);
  const [held, under] = [toWorld(view, from), toWorld({ ...view, zoom }, to)];
  return {
    x: clamped(view.x + held.x - under.x, 0, 1),
    y: clamped(view.y + held.y - under.y, 0, 1),
    zoom,
  };
}

export function boxAround(points: readonly Point[]): Box {
  const box = { left: Infinity, top: Infinity, right: -Infinity, bottom: -Infinity };
  for (const { x, y } of points) {
    [box.left, box.right] = [Math.min(box.left, x), Math.max(box.right, x)];
    [box.top, box.bottom] = [Math.min(box.top, y), Math.max(box.bottom, y)];
  }
  return box;
}

export const overlap = (a: Box, b: Box): boolean =>
  a.left <= b.right && b.left <= a.right && a.top <= b.bottom && b.top <= a.bottom;

/** The room that a fitted view leaves at its edges, for markers. */
export const marginOf = ({ width, height }: Size): number =>
  clamped(Math.min(width, height) / 5, 0, 110);

/** Shows all of the points, of which there must be one. */
export function fitted(points: readonly Point[], size: Size, closest: number): Camera {
  const { left, top, right, bottom } = boxAround(points);
  const margin = marginOf(size);
  const onRight = Math.max(margin, BUTTONS_PX + margin / 2);
  const across = Math.max(1, size.width - margin - onRight) / (right - left);
  const down = Math.max(1, size.height - 2 * margin) / (bottom - top);
  const zoom = clamped(Math.log2(Math.min(across, down) / TILE_PX), MIN_ZOOM, closest);
  const clearOfButtons = right - (size.width / 2 - onRight) / worldPx(zoom);
  return { x: Math.max((left + right) / 2, clearOfButtons), y: (top + bottom) / 2, zoom };
}

/** The longest round distance that takes no more than `mostPx`. */
export function scaleOf(camera: Camera, mostPx = 120): { metres: number; pixels: number } {
  const perPixel = worldM(camera) / worldPx(camera.zoom);
  const power = 10 ** Math.floor(Math.log10(perPixel * mostPx));
  const metres = power * ([5, 2].find((step) => step * power <= perPixel * mostPx) ?? 1);
  return { metres, pixels: metres / perPixel };
}
