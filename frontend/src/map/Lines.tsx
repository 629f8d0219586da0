import { memo } from "preact/compat";
import { useMemo } from "preact/hooks";
import type { Api } from "../api/types";
import type { Position } from "../ui/position";
import type { Closure } from "./closures";
import { routeAhead } from "./glide";
import { svgPath, svgPoint } from "./polyline";
import {
  type Box,
  boxAround,
  overlap,
  type Point,
  project,
  toScreen,
  toWorld,
  type View,
} from "./projection";
import type { Mover } from "./useMovers";

/** Lines reach this far beyond the edges, so that their ends are never seen. */
const BLEED_PX = 20;

const pathOf = (view: View, line: readonly Point[]) =>
  svgPath(
    line.map((point) => toScreen(view, point)),
    {
      left: -BLEED_PX,
      top: -BLEED_PX,
      right: view.width + BLEED_PX,
      bottom: view.height + BLEED_PX,
    },
  );

const ringsOf = (view: View, rings: Point[][]) =>
  rings
    .map((ring) => `M${ring.map((point) => svgPoint(toScreen(view, point))).join("L")}z`)
    .join("");

/** A large fleet has news several times a second, and most of its routes are as they were. */
const Ahead = memo(({ view, line, pose }: { view: View } & Pick<Mover, "line" | "pose">) => {
  const d = pathOf(view, routeAhead(line, pose.value));
  return (
    <>
      <path class="edge" d={d} />
      <path class="line" d={d} />
    </>
  );
});

export function Route({ view, mover, faint }: { view: View; mover: Mover; faint: boolean }) {
  const { vehicle, mission, route, line, pose } = mover;
  return (
    <g
      class="map-route"
      data-vehicle={vehicle.id}
      data-source={route?.source}
      data-relief={!!mission?.relieving_id}
      data-faint={faint}
    >
      <Ahead view={view} line={line} pose={pose} />
    </g>
  );
}

export function Area({ view, corners }: { view: View; corners: readonly Position[] }) {
  return (
    <Outline view={view} look="map-area" kind="polygon" rings={[corners.map(project)]} corners />
  );
}

type Kind = Api["ClosurePart"]["kind"];
type Figure = { kind: Kind; rings: Point[][] };

const figureOf = ({ kind, points, holes = [] }: Api["ClosurePart"]): Figure => ({
  kind,
  rings: [points, ...holes].map((ring) => ring.map(project)),
});

function Outline(props: Figure & { view: View; look: string; corners?: boolean }) {
  const { view, kind, rings } = props;
  const closed = rings.map((ring) => (kind === "polygon" ? [...ring, ...ring.slice(0, 1)] : ring));
  const d = closed.map((line) => pathOf(view, line)).join("");
  const dots = props.corners && rings.flat().map((at) => `M${svgPoint(toScreen(view, at))}h0`);
  return (
    <g class={props.look} data-kind={kind}>
      {kind === "polygon" && <path class="inside" d={ringsOf(view, rings)} />}
      <path class="edge" d={d} />
      <path class="line" d={d} />
      {dots && <path class="corners" d={dots.join("")} />}
    </g>
  );
}

export function Sketch({ view, part }: { view: View; part: Api["ClosurePart"] }) {
  if (part.points.length === 0) return null;
  return <Outline view={view} look="map-closure" {...figureOf(part)} corners />;
}

export type Closed = Figure & { id: string; closure: Closure; box: Box; sign: Point };

/** The parts of closures that are in view, each with a place for its sign. */
export function useClosed(closures: Closure[] | undefined, view: View): Closed[] {
  const all = useMemo(
    () =>
      (closures ?? []).flatMap((closure) =>
        closure.parts.map(figureOf).map((figure, index): Closed => {
          const line = figure.rings[0] ?? [];
          const box = boxAround(line);
          const half = (line.length - 1) / 2;
          const around =
            figure.kind === "polygon"
              ? box
              : boxAround(line.slice(Math.floor(half), Math.ceil(half) + 1));
          const sign = { x: (around.left + around.right) / 2, y: (around.top + around.bottom) / 2 };
          return { ...figure, id: `${closure.id}/${index}`, closure, box, sign };
        }),
      ),
    [closures],
  );
  const seen = boxAround([
    toWorld(view, { x: 0, y: 0 }),
    toWorld(view, { x: view.width, y: view.height }),
  ]);
  return all.filter(({ box }) => overlap(box, seen));
}

export function ClosedRoad({ view, closed }: { view: View; closed: Closed }) {
  const look = closed.closure.in_force ? "map-closure" : "map-closure planned";
  return <Outline view={view} look={look} kind={closed.kind} rings={closed.rings} />;
}
