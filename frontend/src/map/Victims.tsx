import { useSignal } from "@preact/signals";
import { memo } from "preact/compat";
import { CATEGORIES } from "../domain/heads";
import { Shape } from "../ui/Category";
import { categoryWords } from "../ui/words";
import { Crowd } from "./Crowd";
import type { Cluster } from "./clusters";
import { Placed } from "./Markers";
import { type Camera, fitted, MAX_ZOOM, metresBetween, toScreen, type View } from "./projection";

/** Nearer together than this, victims are listed. A satellite's fix is no finer. */
const INSEPARABLE_M = 5;

interface Props {
  view: View;
  clusters: Cluster[];
  goTo: (camera: Camera) => void;
  onVictim?: (tag: string) => void;
}

/** A tap opens a victim, goes closer to a cluster, or lists those whom no zoom would part. */
export function Victims({ view, clusters, goTo, onVictim }: Props) {
  const listed = useSignal<Cluster | null>(null);
  const words = categoryWords();

  function open(cluster: Cluster): void {
    const points = cluster.spots.map(({ at }) => at);
    const isSpread = points.some((at) => metresBetween(cluster.at, at) > INSEPARABLE_M);
    if (points.length === 1) onVictim?.(cluster.id);
    else if (!isSpread || view.zoom > MAX_ZOOM - 0.5) listed.value = cluster;
    else {
      const best = fitted(points, view, view.zoom + 3);
      goTo({ ...best, zoom: Math.min(Math.max(best.zoom, view.zoom + 1), MAX_ZOOM) });
    }
  }
  const labelOf = ({ id, category, spots, counts }: Cluster) =>
    spots.length === 1
      ? `${id}, ${words[category]}`
      : presentIn(counts)
          .map((one) => `${words[one]}: ${counts[one]}`)
          .join(", ");
  return (
    <>
      {clusters.map((cluster) => (
        <Placed
          key={cluster.id}
          pixel={toScreen(view, cluster.at)}
          label={labelOf(cluster)}
          onPress={onVictim && (() => open(cluster))}
          data-kind="victims"
          data-category={cluster.category}
        >
          <Face cluster={cluster} />
        </Placed>
      ))}
      {listed.value && onVictim && (
        <Crowd
          victims={listed.value.spots.map(({ victim }) => victim)}
          onVictim={onVictim}
          onClose={() => (listed.value = null)}
        />
      )}
    </>
  );
}

const presentIn = (counts: Cluster["counts"]) => CATEGORIES.filter((one) => counts[one] > 0);

const Face = memo(({ cluster: { category, spots, counts } }: { cluster: Cluster }) => {
  if (spots.length === 1) return <Shape of={category} />;
  const present = presentIn(counts);
  return (
    <span class="map-cluster filled" data-category={category}>
      <Shape of={category} />
      {spots.length}
      {/* Or one red among forty greens would read as forty reds. */}
      {present.length > 1 && (
        <span class="map-shares">
          {present.map((one) => (
            <span key={one} data-category={one} style={`flex-grow: ${counts[one]}`} />
          ))}
        </span>
      )}
    </span>
  );
});
