import { LocateFixed } from "lucide-preact";
import type { ComponentChildren } from "preact";
import { useState } from "preact/hooks";
import { t } from "../i18n";
import { Button } from "../ui/Button";
import { type Bound, TextField } from "../ui/Form";
import { findPosition, type Position } from "../ui/position";
import { AddressSearch } from "./AddressSearch";
import { mapInfo } from "./tiles";

export interface PlaceProps extends Bound<Position | null> {
  /** The form can be sent with no place. */
  optional?: boolean;
  /** Where the map opens and the search looks first, until there is a place. */
  near?: Position;
}

type Typed = Record<keyof Position, string>;

const read = ({ lat, lon }: Typed): Position | null =>
  lat && lon ? { lat: Number(lat), lon: Number(lon) } : null;

/** The ways to a place that need no map. The value is null while either coordinate is missing. */
export function PlaceFields(props: PlaceProps & { children?: ComponentChildren }) {
  const { value, onValue, optional, near, children } = props;
  const [typed, setTyped] = useState<Typed>({ lat: "", lon: "" });
  // "52.20" must stay as typed, though it reads as 52.2.
  const isTyped = read(typed)?.lat === value?.lat && read(typed)?.lon === value?.lon;
  const shown = isTyped ? typed : { lat: String(value?.lat ?? ""), lon: String(value?.lon ?? "") };
  const degrees = (field: keyof Position, most: number) =>
    ({
      type: "number",
      step: "any",
      min: -most,
      max: most,
      required: !optional || Boolean(shown.lat || shown.lon),
      value: shown[field],
      onValue(text: string) {
        setTyped({ ...shown, [field]: text });
        onValue(read({ ...shown, [field]: text }));
      },
    }) as const;
  return (
    <>
      {mapInfo.value?.addresses && <AddressSearch near={near} onFound={onValue} />}
      {children}
      <div class="pair">
        <TextField label={t("Latitude")} {...degrees("lat", 90)} />
        <TextField label={t("Longitude")} {...degrees("lon", 180)} />
      </div>
      <Button icon={LocateFixed} onPress={async () => onValue(await findPosition())}>
        {t("Use my position")}
      </Button>
    </>
  );
}
