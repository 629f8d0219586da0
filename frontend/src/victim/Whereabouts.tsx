import { LocateFixed } from "lucide-preact";
import type { DataOf } from "../domain/events";
import { t } from "../i18n";
import { Button } from "../ui/Button";
import { asOptions, Choice } from "../ui/Form";
import { coordinates, findPosition } from "../ui/position";
import { stageWords } from "../ui/words";
import { enter } from "./JustSaved";
import type { Subject } from "./subject";

export function Whereabouts(subject: Subject) {
  const { scene, tag } = subject;
  const { zone = null, stage = null, lat = null, lon = null } = scene.replica.victim(tag) ?? {};
  const move = (data: DataOf["moved"]) => enter(subject, [{ kind: "moved", data }]);
  // The victim's own zone shows even if the commander has since removed it.
  const zones = [...scene.logbook.zones.value.map(({ name }) => name), ...(zone ? [zone] : [])];
  return (
    <section class="card stack in-pairs" aria-label={t("Zone and stage")}>
      {zones.length > 0 ? (
        <Choice
          label={t("Zone")}
          options={asOptions(zones)}
          value={zone}
          onValue={(chosen) => chosen === zone || move({ zone: chosen })}
        />
      ) : (
        <p class="muted">{t("The commander has not named any zones yet.")}</p>
      )}
      <Choice
        label={t("Stage")}
        options={stageWords()}
        value={stage}
        onValue={(chosen) => chosen === stage || move({ stage: chosen })}
      />
      <div class="row">
        <p class="grow muted">
          {lat === null || lon === null ? t("No position") : coordinates({ lat, lon })}
        </p>
        <Button icon={LocateFixed} onPress={async () => move(await findPosition())}>
          {t("Use my position")}
        </Button>
      </div>
    </section>
  );
}
