import { untracked, useSignal } from "@preact/signals";
import { Pause, Play } from "lucide-preact";
import { useEffect, useMemo } from "preact/hooks";
import { Replay } from "../domain/replay";
import { t } from "../i18n";
import { MapView } from "../map/MapView";
import type { Scene } from "../sync/scene";
import { Button } from "../ui/Button";
import { dateAndTime, duration, timeOfDay } from "../ui/time";
import { Said } from "../victim/Said";
import { authorOf } from "../wearable/words";
import { ByStage, ByZone } from "./Breakdown";
import { Curve } from "./Curve";
import { spanOf } from "./span";
import { Tiles } from "./Tiles";

/** However long the incident was, it plays in half a minute. */
const [FRAMES, FRAME_MS] = [150, 200];

export function ReplayScreen({ scene }: { scene: Scene }) {
  // Of the journal as it is on opening the screen. Before it is whole, that may be too little.
  return <Player key={scene.link.value === "connecting"} scene={scene} />;
}

function Player({ scene }: { scene: Scene }) {
  const { replay, everyone, span } = useMemo(
    () =>
      untracked(() => {
        const replay = new Replay(scene.replica.all());
        const [fromMs, toMs] = spanOf(scene);
        const seconds = Math.ceil((Math.max(toMs, replay.lastMs) - fromMs) / 1000);
        replay.moveTo(fromMs + seconds * 1000);
        const span = [fromMs, fromMs + seconds * 1000] as const;
        return { replay, everyone: scene.replica.victims.value, span };
      }),
    [],
  );
  const length = (span[1] - span[0]) / 1000;
  const second = useSignal(length);
  const playing = useSignal(false);

  function moveTo(to: number): void {
    second.value = Math.min(to, length);
    replay.moveTo(span[0] + second.value * 1000);
    if (to >= length) playing.value = false;
  }
  function toggle(): void {
    if (second.value >= length) moveTo(0);
    playing.value = !playing.value;
  }
  useEffect(() => {
    if (!playing.value) return;
    const timer = setInterval(() => moveTo(second.peek() + Math.ceil(length / FRAMES)), FRAME_MS);
    return () => clearInterval(timer);
  }, [playing.value]);

  const atMs = span[0] + second.value * 1000;
  const victims = replay.replica.victims.value;
  const zones = scene.logbook.zones.value;
  return (
    <>
      <section class="card urgent row replay" aria-label={t("Replay")}>
        <Button
          look="primary"
          icon={playing.value ? Pause : Play}
          label={playing.value ? t("Pause") : t("Play")}
          onPress={toggle}
        />
        <div>
          <h2 title={dateAndTime(atMs)}>{timeOfDay(atMs)}</h2>
          <p class="attention">
            {t("Replay, {duration} in", { duration: duration(atMs - span[0]) })}
          </p>
        </div>
        <input
          type="range"
          class="grow"
          aria-label={t("Time")}
          aria-valuetext={timeOfDay(atMs)}
          max={length}
          value={second.value}
          onInput={(event) => moveTo(event.currentTarget.valueAsNumber)}
        />
      </section>
      <Tiles victims={victims} />
      <div class="columns">
        <div class="stack">
          <Curve scene={scene} victims={everyone} span={span} atMs={atMs} />
          <ByStage victims={victims} />
          <ByZone victims={victims} zones={zones} />
        </div>
        {scene.info.value && (
          <div class="map-large">
            <MapView centre={scene.info.value} victims={victims} zones={zones} past />
          </div>
        )}
        <ol class="card divided" aria-label={t("Latest entries")}>
          {replay.latest(8).map((event) => (
            <li key={event.id}>
              <Said event={event} />
              <p class="muted small">
                {[timeOfDay(event.at), event.victim, authorOf(scene, event)].join(" · ")}
              </p>
            </li>
          ))}
        </ol>
      </div>
    </>
  );
}
