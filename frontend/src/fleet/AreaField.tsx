import { Trash2, Undo2 } from "lucide-preact";
import { useMemo, useState } from "preact/hooks";
import { t } from "../i18n";
import { MapView } from "../map/MapView";
import { Button } from "../ui/Button";
import type { Bound } from "../ui/Form";
import type { Position } from "../ui/position";

const MOST_CORNERS = 1000;
const TOWN_DEGREES = 0.03;

/** As the server takes it. */
export function checkedArea(corners: Position[]): Position[] | null {
  if (corners.length === 0) return null;
  if (corners.length < 3) throw new Error(t("An area needs three corners or more."));
  return corners;
}

export function AreaField(props: Bound<Position[]> & { centre: Position; hint: string }) {
  const { centre, hint, value, onValue } = props;
  // What it opens on. Were it to follow the corners, it would move while they are drawn.
  const [first] = useState(value);
  const { lat, lon } = centre;
  const show = useMemo(
    () =>
      first.length > 0
        ? first
        : [-TOWN_DEGREES, TOWN_DEGREES].map((step) => ({ lat: lat + step, lon })),
    [lat, lon],
  );
  const [isDrawing, setDrawing] = useState(value.length > 0);
  return (
    <fieldset class="field">
      <legend>{t("Area of responsibility")}</legend>
      <p class="muted small">{hint}</p>
      {isDrawing ? (
        <>
          <div class="registry-map">
            <MapView
              centre={centre}
              area={value}
              show={show}
              onPick={(corner) => onValue([...value, corner].slice(0, MOST_CORNERS))}
            />
          </div>
          <div class="row">
            <p class="grow" role="status">
              {t("Tap the map at each corner. Corners: {count}", { count: value.length })}
            </p>
            <Button
              icon={Undo2}
              label={t("Take back the last corner")}
              disabled={value.length === 0}
              onPress={() => onValue(value.slice(0, -1))}
            />
            <Button
              icon={Trash2}
              label={t("Remove the area")}
              onPress={() => {
                onValue([]);
                setDrawing(false);
              }}
            />
          </div>
        </>
      ) : (
        <Button onPress={() => setDrawing(true)}>{t("Draw an area")}</Button>
      )}
    </fieldset>
  );
}
