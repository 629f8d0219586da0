import "./map.css";
import "./markers.css";
import "./screens.css";
import { useMemo, useRef } from "preact/hooks";
import { t } from "../i18n";
import { remembered } from "../sync/remembered";
import { Buttons, type Offer } from "./Buttons";
import { useClosures } from "./closures";
import { clustered, spotsOf } from "./clusters";
import type { Contents } from "./contents";
import { Ground, useGround } from "./Ground";
import { useGestures } from "./gestures";
import { sceneOf, transportOf } from "./interest";
import { Legend } from "./Legend";
import { Area, ClosedRoad, Route, Sketch, useClosed } from "./Lines";
import { Markers } from "./Markers";
import { closureMark, placeMarks, vehicleMark } from "./marks";
import { isInView, type Point, project, worldPx } from "./projection";
import { useCamera } from "./useCamera";
import { useFollowing } from "./useFollowing";
import { useKeptMap } from "./useKeptMap";
import { type Mover, useMovers } from "./useMovers";
import { Victims } from "./Victims";

/** The width of a cluster's marker, with its count in up to three digits or in four. */
const [CLUSTER_REM, LARGE_CLUSTER_REM] = [4, 5.5];
const BEYOND_EDGE_PX = -40;
/** With more closures in view, their signs would hide the roads. */
const MOST_SIGNS = 150;

const hidesOthers = remembered("map-hides-others", false);

/** Fills its parent, which must have a height. */
export function MapView(contents: Contents) {
  const { centre, victims, zones, fleet = {}, own, area, me, show, onPick, onVictim } = contents;
  const isIncident = !!(victims || zones);
  const surface = useRef<HTMLDivElement>(null);
  const origin = useRef(project(centre)).current;
  const camera = useCamera(surface, origin);
  const view = camera.view.value;
  const rem = useMemo(
    () => Number.parseFloat(getComputedStyle(document.documentElement).fontSize),
    [view.width],
  );
  const isSeen = ({ at }: { at: Point }) => isInView(view, at, BEYOND_EDGE_PX);

  const all = useMovers(fleet, view.zoom);
  const ours = all.find(({ vehicle }) => vehicle.id === own);
  // A broken vehicle and its relief always see each other.
  const isOurs = ({ vehicle, mission }: Mover) =>
    [vehicle.id, mission?.relieving_id].includes(own) || vehicle.id === ours?.mission?.relieving_id;
  const movers = ours && hidesOthers.value ? all.filter(isOurs) : all;
  const routed = movers
    .filter(({ route }) => route)
    .sort((a, b) => Number(a === ours) - Number(b === ours));

  const { spots, unplaced } = useMemo(() => spotsOf(victims ?? [], zones ?? []), [victims, zones]);
  const apartPx = (spots.length < 1000 ? CLUSTER_REM : LARGE_CLUSTER_REM) * rem;
  // In steps, so that a pinch does not regroup them at every frame.
  const reach = apartPx / worldPx(Math.floor(view.zoom * 4) / 4);
  const clusters = useMemo(() => clustered(spots, reach), [spots, reach]).filter(isSeen);
  const closures = useClosures(contents.exercise ?? false);
  const closed = useClosed(contents.past ? undefined : closures, view);
  const marks = [
    ...closed.slice(0, MOST_SIGNS).map(closureMark),
    ...placeMarks(contents, view.zoom),
    ...movers.map((mover) => vehicleMark(mover, contents)),
  ].filter(isSeen);

  const offered: Offer[] = isIncident ? ["scene"] : contents.fleet ? [] : ["place"];
  const isAboutScene = offered.length > 0 && !ours && routed.length === 0;
  if (all.length > 0 || fleet.hospitals?.length) offered.push(ours ? "vehicle" : "transport");
  const following = useFollowing(camera, {
    own,
    show,
    first: contents.subject ?? (isAboutScene ? "scene" : "transport"),
    pointsOf: (of) => (of === "scene" ? sceneOf(contents, spots) : transportOf(contents, all)),
    causes: [centre.lat, centre.lon, spots, me, fleet.vehicles, fleet.hospitals, fleet.routes],
    resumes: !!ours && !isIncident,
  });
  useGestures(surface, camera, { onMove: following.letGo, onPick });

  useKeptMap(isIncident || ours ? centre : null, ours?.route?.path);
  const ground = useGround(view);
  return (
    <section class="map" aria-label={t("Map")} data-ground={ground.state}>
      <Buttons
        {...{ camera, following, offered }}
        hidesOthers={ours && all.length > 1 ? hidesOthers : undefined}
      />
      <div
        ref={surface}
        class="map-surface"
        role="application"
        // biome-ignore lint/a11y/noNoninteractiveTabindex: it is moved by keys
        tabIndex={0}
        aria-label={
          onPick
            ? t("Arrow keys move the map, and Enter picks its middle.")
            : t("Arrow keys move the map.")
        }
        data-picks={!!onPick}
      >
        <Ground view={view} origin={origin} ground={ground} />
        <svg class="map-layer map-lines" aria-hidden="true">
          {!!area?.length && <Area view={view} corners={area} />}
          {closed.map((part) => (
            <ClosedRoad key={part.id} view={view} closed={part} />
          ))}
          {routed.map((mover) => (
            <Route
              key={mover.vehicle.id}
              view={view}
              mover={mover}
              faint={!!ours && !isOurs(mover)}
            />
          ))}
          {contents.sketch && <Sketch view={view} part={contents.sketch} />}
        </svg>
        <Markers {...{ view, rem, marks, clusters }} />
        <Victims
          {...{ view, clusters }}
          goTo={following.goTo}
          onVictim={onPick ? undefined : onVictim}
        />
      </div>
      <Legend
        {...{ view, ground, unplaced }}
        hasGuess={routed.some(({ route }) => route?.source === "straight_line")}
      />
    </section>
  );
}
