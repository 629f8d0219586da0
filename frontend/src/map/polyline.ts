import { type Box, between, clamped, distance, type Point, project } from "./projection";

/** Google's polyline format with six digits, as the server gives routes. */
export function decoded(polyline: string): Point[] {
  const points: Point[] = [];
  let index = 0;
  function step(): number {
    let bits = 0;
    for (let shift = 0, piece = 0x20; piece >= 0x20; shift += 5) {
      piece = polyline.charCodeAt(index++) - 63;
      bits |= (piece & 0x1f) << shift;
    }
    return bits & 1 ? ~(bits >> 1) : bits >> 1;
  }
  for (let [lat, lon] = [0, 0]; index < polyline.length; ) {
    lat += step();
    lon += step();
    points.push(project({ lat: lat / 1e6, lon: lon / 1e6 }));
  }
  return points;
}

export const legsOf = <T>(line: readonly T[]): [T, T][] =>
  line.slice(1).map((end, index) => [line[index] as T, end]);

export function nearestOn([a, b]: [Point, Point], point: Point): Point {
  const along = (point.x - a.x) * (b.x - a.x) + (point.y - a.y) * (b.y - a.y);
  return between(a, b, clamped(along / distance(a, b) ** 2 || 0, 0, 1));
}

/** The part of a leg inside the box, by Liang and Barsky's method. */
function cut([a, b]: [Point, Point], box: Box): [Point, Point] | null {
  let [enter, leave] = [0, 1];
  for (const [toward, room] of [
    [a.x - b.x, a.x - box.left],
    [b.x - a.x, box.right - a.x],
    [a.y - b.y, a.y - box.top],
    [b.y - a.y, box.bottom - a.y],
  ] as const) {
    if (toward < 0) enter = Math.max(enter, room / toward);
    else if (toward > 0) leave = Math.min(leave, room / toward);
    else if (room < 0) return null;
  }
  return enter > leave ? null : [between(a, b, enter), between(a, b, leave)];
}

export const svgPoint = ({ x, y }: Point): string => `${x.toFixed(1)},${y.toFixed(1)}`;

/** SVG for what lies in the box. A browser would lay dashes along every mile off the screen. */
export function svgPath(line: readonly Point[], box: Box): string {
  let [path, pen] = ["", ""];
  for (const leg of legsOf(line)) {
    const [from, to] = cut(leg, box)?.map(svgPoint) ?? [];
    if (!from || !to) continue;
    path += from === pen ? `L${to}` : `M${from}L${to}`;
    pen = to;
  }
  return path;
}
