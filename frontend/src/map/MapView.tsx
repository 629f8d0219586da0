import "./map.css";
import type { Contents } from "./contents";

/** Fills its parent, which must have a height. */
export function MapView(_: Contents) {
  return <div class="map" />;
}
