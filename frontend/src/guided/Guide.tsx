import "./guided.css";
import { ArrowLeft, ListChecks } from "lucide-preact";
import type { Verdict } from "../domain/heads";
import { t } from "../i18n";
import { remembered } from "../sync/remembered";
import { Button } from "../ui/Button";
import { Select } from "../ui/Form";
import { Notice } from "../ui/Notice";
import type { Subject } from "../victim/subject";
import { protocolNamed, protocolTitles } from "./library";
import { Proposal, Question } from "./Step";
import type { Walk } from "./useWalk";

const FOR_CHILDREN = "jumpstart";
/** Only a suggestion: the responder goes by how the victim looks. */
const CHILD_BELOW_YEARS = 14;

/** Remembered, so that a scan opens on the first question with no tap spent on getting there. */
const guiding = remembered("guiding", false);

type Props = Subject & { walk: Walk | null; onConfirm: (category: Verdict) => void };

/** What stands above the category buttons: a protocol's present step, or the way to it. */
export function Guide({ scene, tag, walk, onConfirm }: Props) {
  if (!guiding.value) {
    return (
      <Button icon={ListChecks} onPress={() => (guiding.value = true)}>
        {t("Guide me")}
      </Button>
    );
  }
  if (!walk) {
    return <Notice>{t("No protocol has reached this device yet. Choose the category.")}</Notice>;
  }
  const chosen = scene.logbook.settings.value.protocol;
  const age = scene.replica.victim(tag)?.age ?? null;
  const { protocol, outcome } = walk;
  return (
    <section class="guide" aria-label={t("Guided triage")}>
      <Controls walk={walk} />
      {!protocolNamed(chosen) && (
        <p class="attention small" role="alert">
          {t(
            "The chosen protocol, {chosen}, was removed or is not on this device yet. Using {title}.",
            {
              chosen,
              title: protocol.title,
            },
          )}
        </p>
      )}
      {age !== null && age < CHILD_BELOW_YEARS && protocol.name !== FOR_CHILDREN && (
        <p class="attention small">{t("Aged {age}: tap Child for JumpSTART.", { age })}</p>
      )}
      <div class="guide-step" aria-live="polite">
        {outcome.ask ? (
          <Question ask={outcome.ask} onAnswer={walk.answer} />
        ) : (
          <Proposal protocol={protocol} category={outcome.category} onConfirm={onConfirm} />
        )}
      </div>
    </section>
  );
}

function Controls({ walk }: { walk: Walk }) {
  const isChild = walk.protocol.name === FOR_CHILDREN;
  return (
    <div class="guide-controls">
      <Button icon={ArrowLeft} label={t("Back")} disabled={!walk.answered} onPress={walk.back} />
      <Select
        label={t("Protocol")}
        unlabelled
        options={protocolTitles()}
        value={walk.protocol.name}
        onValue={walk.switchTo}
      />
      {walk.usual.name !== FOR_CHILDREN && (
        <Button
          pressed={isChild}
          onPress={() => walk.switchTo(isChild ? walk.usual.name : FOR_CHILDREN)}
        >
          {t("Child")}
        </Button>
      )}
      <Button onPress={() => (guiding.value = false)}>{t("Direct")}</Button>
    </div>
  );
}
