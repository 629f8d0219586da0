import type { ComponentChildren } from "preact";
import { memo } from "preact/compat";
import type { Cluster } from "./clusters";
import { boxAt, type Labelled, type Side, sidesFor } from "./labels";
import { FIRST, type Mark, MINOR } from "./marks";
import { BUTTONS_PX, isInView, type Point, toScreen, type View } from "./projection";

/** In rem, as markers.css has them. Measuring each label would cost a layout at every frame. */
const [RADIUS, ZONE_RADIUS, LETTER, SMALL_LETTER, LINE, PADDING] = [1.2, 2.1, 0.5, 0.39, 1.05, 0.8];
const [CLUSTER_RADIUS, LONGEST_LABEL] = [1.7, 13];
const BUTTONS_DOWN_PX = 250;

interface Props {
  view: View;
  /** In pixels. The wall screen has a larger one. */
  rem: number;
  marks: Mark[];
  /** Labels keep clear of them. */
  clusters: Cluster[];
}

export function Markers({ view, rem, marks, clusters }: Props) {
  const { width, height } = view;
  const labelOf = ({ id, kind, at, name, note, rank }: Mark): Labelled => {
    const text = Math.max(name.length * LETTER, (note?.length ?? 0) * SMALL_LETTER);
    return {
      id,
      at: toScreen(view, at),
      sides:
        kind === "zone" ? ["below", "above", "right", "left"] : ["right", "left", "below", "above"],
      gap: ((kind === "zone" ? ZONE_RADIUS : RADIUS) + 0.3) * rem,
      width: Math.min(text + PADDING, LONGEST_LABEL) * rem,
      height: ((note ? 2 : 1) * LINE + 0.3) * rem,
      need:
        rank === FIRST
          ? "must"
          : (rank ?? 0) < MINOR || (kind === "scene" && note)
            ? "should"
            : "may",
    };
  };
  const sides = sidesFor(
    marks
      .filter(({ rank, at }) => rank !== undefined && isInView(view, at))
      .sort((a, b) => (a.rank ?? 0) - (b.rank ?? 0))
      .map(labelOf),
    {
      markers: [
        { left: width - BUTTONS_PX, top: 0, right: width, bottom: BUTTONS_DOWN_PX },
        ...marks.map(({ at }) => boxAt(toScreen(view, at), RADIUS * rem * 0.8)),
      ],
      victims: clusters.map(({ at, spots }) =>
        boxAt(toScreen(view, at), (spots.length > 1 ? CLUSTER_RADIUS : 1) * rem, rem),
      ),
      frame: { left: 0, top: 0, right: width, bottom: height },
    },
  );
  return marks.map((mark) => (
    <Marker key={mark.id} view={view} mark={mark} side={sides.get(mark.id)} />
  ));
}

interface Placing {
  pixel: Point;
  label: string;
  onPress?: () => void;
  children: ComponentChildren;
  [data: `data-${string}`]: string | boolean | undefined;
}

export function Placed({ pixel, label, onPress, ...rest }: Placing) {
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
