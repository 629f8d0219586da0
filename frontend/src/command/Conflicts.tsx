import { useSignal } from "@preact/signals";
import { GitCompareArrows } from "lucide-preact";
import { useLayoutEffect } from "preact/hooks";
import type { Victim } from "../domain/fold";
import { VERDICTS } from "../domain/heads";
import { sorted } from "../domain/listing";
import { t } from "../i18n";
import type { Scene } from "../sync/scene";
import { usePaged } from "../ui/usePaged";
import { whoText } from "../victim/Glance";
import { offerUndo } from "../victim/JustSaved";
import { mayRecord } from "../victim/subject";
import { Opinions, VerdictButton } from "../victim/Triage";
import { useTriage } from "../victim/useTriage";

/** A finger that was already on its way when a row moved has landed by then. */
const LANDING_MS = 1000;

export function Conflicts({ scene }: { scene: Scene }) {
  const disputed = scene.replica.victims.value.filter((victim) => victim.conflict);
  // By when they were found, so that a new one rarely pushes another under the finger.
  const [shown, more] = usePaged(sorted(disputed, { by: "found", descending: false }), 4);
  if (disputed.length === 0) return null;
  return (
    <section class="card urgent conflicts" aria-label={t("Conflicts")}>
      <h2 class="row attention">
        <GitCompareArrows />
        {t("Conflicts to decide: {count}", { count: disputed.length })}
      </h2>
      <ul class="divided">
        {shown.map((victim, index) => (
          <Conflict
            key={victim.id}
            scene={scene}
            victim={victim}
            place={shown
              .slice(0, index + 1)
              .flatMap(({ heads }) => heads)
              .join()}
          />
        ))}
      </ul>
      {more}
    </section>
  );
}

/** `place` changes with this row and with any above it, since those move it. */
function Conflict({ scene, victim, place }: { scene: Scene; victim: Victim; place: string }) {
  const subject = { scene, tag: victim.id };
  const { triage, confirmation } = useTriage(subject, {
    onSaved: (events) => offerUndo({ tag: victim.id, events }),
  });
  const restingAt = useSignal<string | null>(null);
  useLayoutEffect(() => {
    restingAt.value = null;
    const timer = setTimeout(() => (restingAt.value = place), LANDING_MS);
    return () => clearTimeout(timer);
  }, [place]);
  const claimed = scene.replica.opinions(victim.id).map((head) => head.data.category);
  return (
    <li class="row">
      <div class="who">
        <a class="tag-id" href={`/command/${scene.id}/victims/${victim.id}`}>
          {victim.id}
        </a>
        <p>{whoText(victim)}</p>
      </div>
      <div class="grow opinions">
        <Opinions {...subject} />
      </div>
      {mayRecord(scene) && (
        <div class="row">
          <span class="decide">{t("Decide:")}</span>
          {VERDICTS.filter((category) => claimed.includes(category)).map((category) => (
            <VerdictButton
              key={category}
              of={category}
              disabled={restingAt.value !== place}
              onPress={triage}
            />
          ))}
        </div>
      )}
      {confirmation}
    </li>
  );
}
