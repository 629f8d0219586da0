import { useSignal } from "@preact/signals";
import { Construction } from "lucide-preact";
import { useLocation } from "preact-iso";
import type { Api } from "../api/types";
import { t } from "../i18n";
import { useBoard } from "../sync/board";
import type { Scene } from "../sync/scene";
import { isAmong } from "../sync/session";
import { Button } from "../ui/Button";
import { Notice } from "../ui/Notice";
import type { Position } from "../ui/position";
import { useSampled } from "../ui/useSampled";
import { ClosureForm, type Drawn, partOf } from "./ClosureForm";
import { ClosureList } from "./ClosureList";
import { MapView } from "./MapView";
import { Roadworks } from "./Roadworks";

export function MapScreen({ scene }: { scene: Scene }) {
  const { route } = useLocation();
  const victims = useSampled(scene.replica.victims);
  const isOfficer = isAmong("OFFICERS");
  const board = useBoard<Api["Fleet"]>(
    isAmong("OVERSEERS") ? `/ws/v1/incidents/${scene.id}/transport` : null,
  );
  const drawn = useSignal<Drawn | null>(null);
  const show = useSignal<Position[] | undefined>(undefined);

  const incident = scene.info.value;
  if (!incident) return null;
  const { exercise } = incident;
  const drawing = drawn.value;
  function addCorner(point: Position): void {
    if (drawn.value) drawn.value = { ...drawn.value, points: [...drawn.value.points, point] };
  }
  return (
    <div class="map-screen">
      <div class="map-large">
        <MapView
          centre={incident}
          exercise={exercise}
          victims={victims}
          zones={scene.logbook.zones.value}
          fleet={board.rows}
          subject="scene"
          show={show.value}
          sketch={drawing ? partOf(drawing) : undefined}
          onPick={drawing ? addCorner : undefined}
          onVictim={(tag) => route(`/command/${scene.id}/victims/${tag}`)}
        />
      </div>
      <section class="card stack" aria-label={t("Closed roads")}>
        {board.link === "stale" && board.rows && (
          <Notice>{t("No connection. Vehicles are shown where they last were.")}</Notice>
        )}
        {drawing ? (
          <ClosureForm
            drawn={drawing}
            exercise={exercise}
            onDrawn={(next) => (drawn.value = next)}
          />
        ) : (
          <>
            <h2>{t("Closed roads")}</h2>
            {isOfficer && (
              <Button
                look="primary"
                icon={Construction}
                onPress={() => (drawn.value = { points: [], isArea: false })}
              >
                {t("Close a road")}
              </Button>
            )}
            <ClosureList exercise={exercise} onShow={(points) => (show.value = points)} />
            {isOfficer && <Roadworks exercise={exercise} />}
          </>
        )}
      </section>
    </div>
  );
}
