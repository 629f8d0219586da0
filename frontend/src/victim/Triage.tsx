import type { Verdict } from "../domain/heads";
import { Guide } from "../guided/Guide";
import { useWalk } from "../guided/useWalk";
import { t } from "../i18n";
import { CategoryLabel, Shape } from "../ui/Category";
import { Ago } from "../ui/time";
import { categoryWords } from "../ui/words";
import { authorOf } from "../wearable/words";
import type { Subject } from "./subject";
import { type TriageOptions, useTriage } from "./useTriage";

const BUTTON_ORDER: Verdict[] = ["red", "yellow", "green", "silver", "blue", "black"];

export function VerdictButton(props: {
  of: Verdict;
  disabled?: boolean;
  onPress: (category: Verdict) => void;
}) {
  return (
    <button
      type="button"
      class="verdict filled"
      data-category={props.of}
      disabled={props.disabled}
      onClick={() => props.onPress(props.of)}
    >
      <Shape of={props.of} />
      {categoryWords()[props.of]}
    </button>
  );
}

function Verdicts({ onPress }: { onPress: (category: Verdict) => void }) {
  return (
    <div class="verdicts">
      {BUTTON_ORDER.map((category) => (
        <VerdictButton key={category} of={category} onPress={onPress} />
      ))}
    </div>
  );
}

/** Who said what, where they disagree. */
export function Opinions({ scene, tag }: Subject) {
  return (
    <ul>
      {scene.replica.opinions(tag).map((head) => (
        <li key={head.id} class="row opinion">
          <CategoryLabel of={head.data.category} />
          <span>
            {authorOf(scene, head)}, <Ago at={head.at} />
          </span>
        </li>
      ))}
    </ul>
  );
}

export function Triage({ atVictim, onSaved, ...subject }: Subject & TriageOptions) {
  const { scene, tag } = subject;
  const walk = useWalk(subject);
  const { triage, save, confirmation } = useTriage(subject, {
    atVictim,
    onSaved(events) {
      walk?.finish();
      onSaved?.(events);
    },
  });
  // Only someone who is with the victim can answer a protocol's questions.
  const grounds = (atVictim && walk?.grounds) || {};
  return (
    <>
      {scene.replica.victim(tag)?.conflict && (
        <div class="card urgent">
          <p>{t("Responders disagree. A new triage settles it.")}</p>
          <Opinions scene={scene} tag={tag} />
        </div>
      )}
      {atVictim && (
        <Guide {...subject} walk={walk} onConfirm={(category) => save(category, grounds)} />
      )}
      <Verdicts onPress={(category) => triage(category, grounds)} />
      {confirmation}
    </>
  );
}
