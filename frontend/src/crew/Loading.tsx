import { Check, Map as MapIcon, Plus, Undo2, UserRoundPlus } from "lucide-preact";
import { untaggedId } from "../domain/tagIds";
import { t } from "../i18n";
import { Camera } from "../respond/Camera";
import { withTag } from "../station/patients";
import { useTagInput } from "../station/useTagInput";
import { Button } from "../ui/Button";
import { Dangers } from "../victim/Dangers";
import { Asking } from "./Asking";
import { Breakdown } from "./Breakdown";
import { Departure } from "./Destination";
import { Passenger } from "./Passengers";
import type { OnMission } from "./useCrew";

export function useLoading({ crew, mission }: OnMission, onLoaded = () => {}) {
  const { patients } = crew.board;
  async function load(scanned: string): Promise<void> {
    const known = withTag(patients, scanned)?.victim.tags;
    const tag = mission.victims.find((listed) => known?.includes(listed)) ?? scanned;
    if (!mission.aboard.includes(tag)) await crew.take({ kind: "loaded", victims: [tag] });
    onLoaded();
  }
  const ifUnknown = t("This ID is not on your mission. Check it before you load.");
  return { load, ...useTagInput(patients, ifUnknown, load) };
}

export function Loading({ onBack, ...on }: OnMission & { onBack: () => void }) {
  const { victims, aboard, state } = on.mission;
  const { load, onCode, typing } = useLoading(on);
  // The last one loaded is nearest the camera, where the crew is looking.
  const listed = [...on.mission.unplanned.toReversed(), ...victims];
  return (
    <>
      <header class="crew-task">
        <h2 aria-live="polite">
          {t("Aboard: {count} of {total}", { count: aboard.length, total: victims.length })}
        </h2>
        <Button icon={MapIcon} onPress={onBack}>
          {t("Map")}
        </Button>
      </header>
      <div class="crew-camera">
        <Camera hint={t("Point at a tag")} onCode={onCode} />
      </div>
      <div class="pair">
        {typing}
        <Button
          icon={UserRoundPlus}
          onPress={() => load(untaggedId(crypto.getRandomValues(new Uint8Array(10))))}
        >
          {t("No tag")}
        </Button>
      </div>
      {[...new Set(listed)].map((tag) => (
        <Stretcher key={tag} {...on} tag={tag} onLoad={() => load(tag)} />
      ))}
      <Breakdown {...on} />
      <div class="crew-next">
        {state === "to_hospital" ? (
          <Button look="primary" icon={Check} onPress={onBack}>
            {t("Drive on")}
          </Button>
        ) : (
          <Asking
            look="primary"
            icon={Check}
            text={t("Loaded")}
            question={t("Leave for the hospital?")}
            disabled={aboard.length === 0}
          >
            {(close) => <Departure {...on} submit={t("Leave")} onDone={close} />}
          </Asking>
        )}
      </div>
    </>
  );
}

function Stretcher({ tag, onLoad, ...on }: OnMission & { tag: string; onLoad: () => unknown }) {
  const isAboard = on.mission.aboard.includes(tag);
  const victim = withTag(on.crew.board.patients, tag)?.victim;
  return (
    <section class="card stack stretcher" data-aboard={isAboard} aria-label={tag}>
      <div class="row">
        <Passenger {...on} tag={tag} />
      </div>
      {victim && <Dangers victim={victim} />}
      {isAboard ? (
        <div class="row">
          <Check />
          <strong class="who">{t("Aboard")}</strong>
          <Button icon={Undo2} onPress={() => on.crew.take({ kind: "unloaded", victims: [tag] })}>
            {t("Undo")}
          </Button>
        </div>
      ) : (
        <Button icon={Plus} onPress={onLoad}>
          {t("Load")}
        </Button>
      )}
    </section>
  );
}
