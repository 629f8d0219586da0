import { untracked } from "@preact/signals";
import { useMemo } from "preact/hooks";
import { curve } from "../domain/curve";
import type { Victim } from "../domain/fold";
import { t } from "../i18n";
import type { Scene } from "../sync/scene";
import { CategoryLabel } from "../ui/Category";
import { hourAndMinute } from "../ui/time";
import { TILE_ORDER } from "./Tiles";

const POINTS = 121;

interface Props {
  scene: Scene;
  victims: readonly Victim[];
  span: readonly [number, number];
  /** A moment to mark. */
  atMs?: number;
}

/** Victims over time, stacked by category with the most urgent at the bottom. */
export function Curve({ scene, victims, span, atMs }: Props) {
  const [fromMs, toMs] = span;
  const layers = useMemo(() => {
    const counts = untracked(() => curve(scene.replica, victims, span, POINTS));
    let top = new Int32Array(POINTS);
    return TILE_ORDER.filter((category) => counts[category].some(Boolean)).map((category) => {
      top = top.map((below, point) => below + (counts[category][point] ?? 0));
      return {
        category,
        outline: Array.from(top, (count, point) => `H${point}V${-count}`).join(""),
      };
    });
  }, [victims, fromMs, toMs]);
  const step = 10 ** Math.floor(Math.log10(Math.max(victims.length, 10)));
  const most = Math.max(1, Math.ceil(victims.length / step)) * step;
  return (
    <section class="card curve" aria-label={t("Victims over time")}>
      <h3>{t("Victims over time")}</h3>
      <div class="scale muted small" aria-hidden="true">
        <span>{most}</span>
        <span>{most / 2}</span>
        <span>0</span>
      </div>
      <svg viewBox={`0 ${-most} ${POINTS} ${most}`} preserveAspectRatio="none" aria-hidden="true">
        <path class="grid" d={`M0 ${-most}H${POINTS}M0 ${-most / 2}H${POINTS}`} />
        {layers.toReversed().map(({ category, outline }) => (
          <path key={category} data-category={category} d={`M0 0${outline}H${POINTS}V0z`} />
        ))}
        {atMs !== undefined && (
          <path class="cursor" d={`M${((atMs - fromMs) / (toMs - fromMs)) * POINTS} 0V${-most}`} />
        )}
      </svg>
      <div class="times muted small">
        <span>{hourAndMinute(fromMs)}</span>
        <span>{hourAndMinute((fromMs + toMs) / 2)}</span>
        <span>{hourAndMinute(toMs)}</span>
      </div>
      <p class="row small legend">
        {layers.map(({ category }) => (
          <CategoryLabel key={category} of={category} />
        ))}
      </p>
    </section>
  );
}
