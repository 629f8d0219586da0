import { isPlaced } from "../fleet/planning";
import type { Scene } from "../sync/scene";
import { useSampled } from "../ui/useSampled";
import { MapView } from "./MapView";

/** It takes its room only once something has a place. Nothing on it leads to a name. */
export function WallMap({ scene }: { scene: Scene }) {
  const victims = useSampled(scene.replica.victims, 2100);
  const [incident, zones] = [scene.info.value, scene.logbook.zones.value];
  if (!incident || !(zones.some(isPlaced) || victims.some(isPlaced))) return null;
  return <MapView centre={incident} exercise={incident.exercise} victims={victims} zones={zones} />;
}
