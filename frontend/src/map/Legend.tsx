import { t } from "../i18n";
import type { Underfoot } from "./Ground";
import { scaleOf, type View } from "./projection";

const troubles = (): Partial<Record<Underfoot["state"], string>> => ({
  none: t("No map, only a grid"),
  off: t("Outside the map"),
  partial: t("Part of the map is not on this device"),
  failed: t("This browser cannot draw the map"),
});

interface Props {
  view: View;
  ground: Underfoot;
  /** Some route is only a straight line. */
  hasGuess: boolean;
  unplaced: number;
}

/** The scale, what the map leaves out or only guesses, and whose map it is. */
export function Legend({ view, ground, hasGuess, unplaced }: Props) {
  const { metres, pixels } = scaleOf(view);
  const trouble = troubles()[ground.state];
  return (
    <>
      <div class="map-notes">
        {trouble && <p>{trouble}</p>}
        {hasGuess && <p>{t("Dotted: a straight line, not a road")}</p>}
        {unplaced > 0 && <p>{t("Victims with no position: {count}", { count: unplaced })}</p>}
      </div>
      <div class="map-foot">
        <p class="map-scale" style={`width: ${pixels}px`}>
          {metres < 1000 ? t("{metres} m", { metres }) : t("{km} km", { km: metres / 1000 })}
        </p>
        {ground.land && <p class="map-credit">{ground.map?.attribution}</p>}
      </div>
    </>
  );
}
