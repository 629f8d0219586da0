import type { ComponentChildren } from "preact";
import { memo } from "preact/compat";
import { useMemo } from "preact/hooks";
import { CATEGORIES } from "../domain/heads";
import { countByCategory } from "../domain/listing";
import { Shape } from "../ui/Category";
import { categoryWords } from "../ui/words";
import type { Cluster } from "./clusters";
import { boxAt, type Labelled, type Side, sidesFor } from "./labels";
import { FIRST, type Mark } from "./marks";
import { isInView, type Point, toScreen, type View } from "./projection";

/** In rem, as map.css has them. Measuring each label would cost a layout at every frame. */
const [RADIUS, LETTER, SMALL_LETTER, LINE, PADDING] = [1.2, 0.5, 0.39, 1.05, 0.8];
const LONGEST_LABEL = 13;
/** A zone that is this near to the scene on the screen is part of the scene's marker. */
const ZONE_APART = 1.5;
const BEYOND_EDGE_PX = -80;

interface Props {
  view: View;
  /** In pixels. The wall screen has a larger one. */
  rem: number;
  scene: Point;
  marks: Mark[];
  clusters: Cluster[];
  onCluster?: (cluster: Cluster) => void;
}

export function Markers({ view, rem, scene, marks, clusters, onCluster }: Props) {
  const isSeen = ({ at }: { at: Point }) => isInView(view, at, BEYOND_EDGE_PX);
  const middle = toScreen(view, scene);
  const isLost = ({ kind, at }: Mark) => {
    const { x, y } = toScreen(view, at);
    return (
      kind === "zone" && view.zoom < 15 && Math.hypot(x - middle.x, y - middle.y) < ZONE_APART * rem
    );
  };
  const shown = marks.filter((mark) => isSeen(mark) && !isLost(mark));
  const victims = clusters.filter(isSeen);

  const labelOf = ({ id, at, name, note, rank }: Mark): Labelled => {
    const text = Math.max(name.length * LETTER, (note?.length ?? 0) * SMALL_LETTER);
    return {
      id,
      at: toScreen(view, at),
      gap: (RADIUS + 0.3) * rem,
      width: Math.min(text + PADDING, LONGEST_LABEL) * rem,
      height: ((note ? 2 : 1) * LINE + 0.3) * rem,
      always: rank === FIRST,
    };
  };
  const sides = sidesFor(
    shown
      .filter(({ rank }) => rank !== undefined)
      .sort((a, b) => (a.rank ?? 0) - (b.rank ?? 0))
      .map(labelOf),
    [...shown, ...victims].map(({ at }) => boxAt(toScreen(view, at), RADIUS * rem * 0.8)),
    { left: 0, top: 0, right: view.width, bottom: view.height },
  );
  return (
    <div class="map-layer map-marks">
      {shown.map((mark) => (
        <Marker key={mark.id} view={view} mark={mark} side={sides.get(mark.id)} />
      ))}
      {victims.map((cluster) => (
        <Victims key={cluster.id} view={view} cluster={cluster} onPress={onCluster} />
      ))}
    </div>
  );
}

interface Placing {
  pixel: Point;
  label: string;
  onPress?: () => void;
  children: ComponentChildren;
  [data: `data-${string}`]: string | boolean | undefined;
}

function Placed({ pixel, label, onPress, ...rest }: Placing) {
  const style = `translate: ${pixel.x.toFixed(1)}px ${pixel.y.toFixed(1)}px`;
  return onPress ? (
    <button
      type="button"
      class="map-mark"
      style={style}
      aria-label={label}
      onClick={onPress}
      {...rest}
    />
  ) : (
    <div role="img" class="map-mark" style={style} aria-label={label} {...rest} />
  );
}

function Marker({ view, mark, side }: { view: View; mark: Mark; side?: Side }) {
  const { icon: Icon, name, note, bearing } = mark;
  return (
    <Placed
      pixel={toScreen(view, mark.pose?.value.at ?? mark.at)}
      label={[name, note, mark.aloud].filter(Boolean).join(", ")}
      onPress={mark.onPress}
      data-kind={mark.kind}
      data-id={mark.id}
      data-state={mark.state}
      data-own={mark.isOwn || undefined}
      data-old={mark.isOld || undefined}
    >
      {bearing !== undefined && <span class="map-bearing" style={`rotate: ${bearing}deg`} />}
      <Puck icon={Icon} />
      <span class="map-label" data-side={side}>
        <b>{name}</b> {note && <small>{note}</small>}
      </span>
    </Placed>
  );
}

const Puck = memo(({ icon: Icon }: Pick<Mark, "icon">) => (
  <span class="map-puck">{Icon && <Icon />}</span>
));

function Victims(props: { view: View; cluster: Cluster; onPress?: (cluster: Cluster) => void }) {
  const { view, cluster, onPress } = props;
  const { spots, category } = cluster;
  const words = categoryWords();
  const label = useMemo(() => {
    if (spots.length === 1) return `${cluster.id}, ${words[category]}`;
    const counts = countByCategory(spots.map(({ victim }) => victim));
    const present = CATEGORIES.filter((one) => counts[one] > 0);
    return present.map((one) => `${words[one]}: ${counts[one]}`).join(", ");
  }, [cluster, words.red]);
  return (
    <Placed
      pixel={toScreen(view, cluster.at)}
      label={label}
      onPress={onPress && (() => onPress(cluster))}
      data-kind="victims"
      data-category={category}
    >
      {spots.length === 1 ? (
        <Shape of={category} />
      ) : (
        <span class="map-cluster filled" data-category={category}>
          <Shape of={category} />
          {spots.length}
        </span>
      )}
    </Placed>
  );
}
