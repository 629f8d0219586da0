import { GitCompareArrows } from "lucide-preact";
import type { Victim } from "../domain/fold";
import { VERDICTS } from "../domain/heads";
import { sorted } from "../domain/listing";
import { t } from "../i18n";
import type { Scene } from "../sync/scene";
import { isAmong } from "../sync/session";
import { usePaged } from "../ui/usePaged";
import { whoText } from "../victim/Glance";
import { headsOf, Opinions, VerdictButton } from "../victim/Triage";
import { useTriage } from "../victim/useTriage";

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
        {shown.map((victim) => (
          <Conflict key={victim.id} scene={scene} victim={victim} />
        ))}
      </ul>
      {more}
    </section>
  );
}

function Conflict({ scene, victim }: { scene: Scene; victim: Victim }) {
  const subject = { scene, tag: victim.id };
  const { triage, confirmation } = useTriage(subject, {});
  const claimed = headsOf(subject).map((head) => head.data.category);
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
      {isAmong("RESPONDERS") && (
        <div class="row">
          <span class="decide">{t("Decide:")}</span>
          {VERDICTS.filter((category) => claimed.includes(category)).map((category) => (
            <VerdictButton key={category} of={category} onPress={triage} />
          ))}
        </div>
      )}
      {confirmation}
    </li>
  );
}
