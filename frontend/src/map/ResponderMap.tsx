import { useEffect, useState } from "preact/hooks";
import { useLocation } from "preact-iso";
import type { Scene } from "../sync/scene";
import { positionAtHand } from "../ui/position";
import { useSampled } from "../ui/useSampled";
import { MapView } from "./MapView";

const LOOK_AGAIN_MS = 1000;

/** Null once the fix is old or vague, so that the dot never lies. */
function useOwnPosition() {
  const [me, setMe] = useState(positionAtHand);
  useEffect(() => {
    const look = () =>
      setMe((before) => {
        const now = positionAtHand();
        return now?.lat === before?.lat && now?.lon === before?.lon ? before : now;
      });
    const timer = setInterval(look, LOOK_AGAIN_MS);
    return () => clearInterval(timer);
  }, []);
  return me;
}

export function ResponderMap({ scene }: { scene: Scene }) {
  const { route } = useLocation();
  const victims = useSampled(scene.replica.victims);
  const me = useOwnPosition();
  const incident = scene.info.value;
  if (!incident) return null;
  return (
    <div class="map-large map-page">
      <MapView
        centre={incident}
        exercise={incident.exercise}
        victims={victims}
        zones={scene.logbook.zones.value}
        me={me}
        onVictim={(tag) => route(`/respond/${scene.id}/victims/${tag}`)}
      />
    </div>
  );
}
