import "./map.css";
import "./markers.css";
import "./screens.css";
import { useSignal } from "@preact/signals";
import { Ambulance, Crosshair, EyeOff, Minus, Navigation, Plus } from "lucide-preact";
import { useLayoutEffect, useMemo, useRef } from "preact/hooks";
import { t } from "../i18n";
import { remembered } from "../sync/remembered";
import { Button } from "../ui/Button";
import { rounded } from "../ui/position";
import { Crowd } from "./Crowd";
import { useClosures } from "./closures";
import { type Cluster, clustered, type Spot, spotsOf } from "./clusters";
import type { Contents } from "./contents";
import { BaseMap, Grid, landOf } from "./Ground";
import { steerBy, zoomed } from "./gestures";
import { CLOSEST, sceneOf, transportOf } from "./interest";
import { Legend } from "./Legend";
import { Area, ClosedRoad, Route, Sketch, useClosed } from "./Lines";
import { Markers } from "./Markers";
import { closureMark, placeMarks, vehicleMark } from "./marks";
import {
  clamped,
  fitted,
  MAX_ZOOM,
  metresBetween,
  project,
  toWorld,
  unproject,
  worldPx,
} from "./projection";
import type { Drawing } from "./renderer";
import { mapInfo } from "./tiles";
import { useCamera } from "./useCamera";
import { useFollowing } from "./useFollowing";
import { useKeptMap } from "./useKeptMap";
import { useMovers } from "./useMovers";

const CLUSTER_REM = 4;
/** Nearer together than this, victims are listed. A satellite's fix is no finer. */
const INSEPARABLE_M = 5;
/** With more closures in view, their signs would hide the roads. */
const MOST_SIGNS = 150;

const hidesOthers = remembered("map-hides-others", false);

/** Fills its parent, which must have a height. */
export function MapView(contents: Contents) {
  const { centre, victims, zones, fleet = {}, own, area, me, show, onPick, onVictim } = contents;
  const surface = useRef<HTMLDivElement>(null);
  const scene = project(centre);
  const origin = useRef(scene).current;
  const camera = useCamera(surface, origin);
  const view = camera.view.value;
  const rem = useMemo(
    () => Number.parseFloat(getComputedStyle(document.documentElement).fontSize),
    [view.width],
  );

  const all = useMovers(fleet);
  const ours = all.find(({ vehicle }) => vehicle.id === own);
  // A broken vehicle and its relief always see each other.
  const isOurs = ({ vehicle, mission }: (typeof all)[number]) =>
    [vehicle.id, mission?.relieving_id].includes(own) || vehicle.id === ours?.mission?.relieving_id;
  const movers = ours && hidesOthers.value ? all.filter(isOurs) : all;

  const { spots, unplaced } = useMemo(() => spotsOf(victims ?? [], zones ?? []), [victims, zones]);
  // In half levels, so that a pinch does not regroup them at every frame.
  const reach = (CLUSTER_REM * rem) / worldPx(Math.floor(view.zoom * 2) / 2);
  const clusters = useMemo(() => clustered(spots, reach), [spots, reach]);
  const closures = useClosures(contents.exercise ?? false);
  const closed = useClosed(contents.past ? undefined : closures, view);

  const hasScene = !!(victims || zones) || !contents.fleet;
  const hasTransport = all.length > 0 || !!fleet.hospitals?.length;
  const following = useFollowing(camera, {
    first:
      contents.subject ?? (hasScene && !all.some(({ route }) => route) ? "scene" : "transport"),
    pointsOf: (of) => (of === "scene" ? sceneOf(contents, spots) : transportOf(contents, all)),
    causes: [scene.x, scene.y, spots, me, own, fleet.vehicles, fleet.hospitals, fleet.routes],
    resumes: !!ours && !onPick,
  });

  const latest = useRef({ following, onPick });
  latest.current = { following, onPick };
  useLayoutEffect(
    () =>
      steerBy(surface.current as HTMLElement, camera, {
        onMove: () => latest.current.following.letGo(),
        onTap(pixel) {
          const { following, onPick } = latest.current;
          if (!onPick) return false;
          // What was just picked must stay under the finger.
          following.letGo();
          const { x, y } = toWorld(camera.view.peek(), pixel);
          onPick(rounded(unproject({ x: clamped(x, 0, 1), y })));
          return true;
        },
      }),
    [],
  );
  const hasOpened = useRef(false);
  useLayoutEffect(() => {
    if (!view.width) return;
    if (show?.length) {
      following.letGo();
      const go = hasOpened.current ? camera.easeTo : camera.jumpTo;
      go(fitted(show.map(project), view, CLOSEST.transport));
    }
    hasOpened.current = true;
  }, [show, view.width > 0]);

  const crowd = useSignal<Spot[] | null>(null);
  function open({ spots: [first, ...others], spots, at }: Cluster): void {
    if (first && others.length === 0) onVictim?.(first.victim.id);
    else if (
      view.zoom < MAX_ZOOM - 0.5 &&
      spots.some((spot) => metresBetween(at, spot.at) > INSEPARABLE_M)
    ) {
      following.letGo();
      const best = fitted(
        spots.map((spot) => spot.at),
        view,
        Math.min(view.zoom + 3, MAX_ZOOM),
      );
      camera.easeTo({ ...best, zoom: Math.min(Math.max(best.zoom, view.zoom + 1), MAX_ZOOM) });
    } else crowd.value = spots;
  }
  function zoom(levels: number): void {
    following.letGo();
    camera.easeTo(zoomed(camera, levels));
  }

  useKeptMap(victims || zones || ours ? centre : null, ours?.route?.path);
  const map = mapInfo.value;
  const drawing = useSignal<Drawing>("loading");
  const land = view.width > 0 ? landOf(map, view) : null;
  // Starting WebGL is costly, so it waits for a view with some of the map in it, and then stays.
  const hasSeenLand = useRef(false);
  hasSeenLand.current ||= !!land;
  const ground = !map ? "none" : !land ? "off" : drawing.value;
  const notes = [
    {
      none: t("No map, only a grid"),
      off: t("Outside the map"),
      partial: t("Part of the map is not on this device"),
      failed: t("This browser cannot draw the map"),
      loading: "",
      whole: "",
    }[ground],
    movers.some(({ route }) => route?.source === "straight_line") &&
      t("Dotted: a straight line, not a road"),
    unplaced > 0 && t("Victims with no position: {count}", { count: unplaced }),
  ].filter((note) => typeof note === "string" && note !== "") as string[];

  return (
    <section class="map" aria-label={t("Map")} data-ground={ground}>
      <div class="map-buttons" data-repeats>
        <Button icon={Plus} label={t("Zoom in")} onPress={() => zoom(1)} />
        <Button icon={Minus} label={t("Zoom out")} onPress={() => zoom(-1)} />
        {hasScene && (
          <Button
            icon={Crosshair}
            label={victims || zones ? t("Show the scene") : t("Show the place")}
            pressed={following.subject === "scene"}
            onPress={() => following.follow("scene")}
          />
        )}
        {hasTransport && (
          <Button
            icon={ours ? Navigation : Ambulance}
            label={ours ? t("Follow this vehicle") : t("Show the transport")}
            pressed={following.subject === "transport"}
            onPress={() => following.follow("transport")}
          />
        )}
        {ours && all.length > 1 && (
          <Button
            icon={EyeOff}
            label={t("Hide the other vehicles")}
            pressed={hidesOthers.value}
            onPress={() => (hidesOthers.value = !hidesOthers.value)}
          />
        )}
      </div>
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
        {view.width > 0 && (
          <>
            <Grid
              view={view}
              origin={origin}
              land={ground === "whole" || ground === "loading" ? land : null}
            />
            {map && hasSeenLand.current && <BaseMap map={map} view={view} drawing={drawing} />}
            <svg class="map-layer map-lines" aria-hidden="true">
              {!!area?.length && <Area view={view} corners={area} />}
              {closed.map((part) => (
                <ClosedRoad key={part.id} view={view} closed={part} />
              ))}
              {movers
                .filter(({ route }) => route)
                .sort((a, b) => Number(a === ours) - Number(b === ours))
                .map((mover) => (
                  <Route
                    key={mover.vehicle.id}
                    view={view}
                    mover={mover}
                    faint={!!ours && !isOurs(mover)}
                  />
                ))}
              {contents.sketch && <Sketch view={view} part={contents.sketch} />}
            </svg>
            <Markers
              {...{ view, rem, scene, clusters }}
              marks={[
                ...closed.slice(0, MOST_SIGNS).map(closureMark),
                ...placeMarks(contents),
                ...movers.map((mover) => vehicleMark(mover, contents)),
              ]}
              onCluster={onVictim && !onPick ? open : undefined}
            />
          </>
        )}
      </div>
      <Legend view={view} notes={notes} credit={land ? map?.attribution : undefined} />
      {crowd.value && onVictim && (
        <Crowd
          victims={crowd.value.map(({ victim }) => victim)}
          onVictim={onVictim}
          onClose={() => (crowd.value = null)}
        />
      )}
    </section>
  );
}
