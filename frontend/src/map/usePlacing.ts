import { useMemo, useRef } from "preact/hooks";
import type { Bound } from "../ui/Form";
import type { Position } from "../ui/position";
import type { Contents } from "./contents";

/** Ties a map to a form's place: a tap sets it, and the map goes to one that came another way. */
export function usePlacing({ value, onValue }: Bound<Position | null>) {
  const tapped = useRef<Position>(null);
  const pin = value && Math.abs(value.lat) <= 90 && Math.abs(value.lon) <= 180 ? value : null;
  const wasTapped = pin?.lat === tapped.current?.lat && pin?.lon === tapped.current?.lon;
  return {
    pin,
    show: useMemo(() => (pin && !wasTapped ? [pin] : undefined), [pin?.lat, pin?.lon]),
    onPick: (point) => onValue((tapped.current = point)),
  } satisfies Partial<Contents>;
}
