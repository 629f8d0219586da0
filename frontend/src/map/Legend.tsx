import { t } from "../i18n";
import { scaleOf, type View } from "./projection";

/** The scale, what the map leaves out or only guesses, and whose map it is. */
export function Legend({ view, notes, credit }: { view: View; notes: string[]; credit?: string }) {
  const { metres, pixels } = scaleOf(view);
  return (
    <>
      <ul class="map-notes">
        {notes.map((note) => (
          <li key={note}>{note}</li>
        ))}
      </ul>
      <div class="map-foot">
        <p class="map-scale" style={`width: ${pixels}px`}>
          {metres < 1000 ? t("{metres} m", { metres }) : t("{km} km", { km: metres / 1000 })}
        </p>
        {credit && <p class="map-credit">{credit}</p>}
      </div>
    </>
  );
}
