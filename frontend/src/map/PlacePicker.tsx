import { useMemo } from "preact/hooks";
import { cornersOf } from "./coverage";
import { MapView } from "./MapView";
import { PlaceFields, type PlaceProps } from "./PlaceFields";
import { between, project, unproject } from "./projection";
import { mapInfo } from "./tiles";
import { useKeptMap } from "./useKeptMap";
import { usePlacing } from "./usePlacing";

/** A place for a form: by address, on the map, by coordinates or from this device. */
export function PlacePicker(props: PlaceProps) {
  useKeptMap(null);
  const { near } = props;
  const map = mapInfo.value;
  const placing = usePlacing(props);
  const whole = useMemo(() => (map ? cornersOf(map) : undefined), [map]);
  const middle = whole && unproject(between(project(whole[0]), project(whole[1]), 0.5));
  // A grid with nothing on it would be no help.
  const centre = (map && placing.pin) ?? near ?? middle;
  return (
    <PlaceFields {...props}>
      {centre && (
        <div class="map-inset">
          <MapView centre={centre} {...placing} show={placing.pin || near ? placing.show : whole} />
        </div>
      )}
    </PlaceFields>
  );
}
