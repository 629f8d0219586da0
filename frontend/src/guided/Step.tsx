import type { Verdict } from "../domain/heads";
import type { Answer, Ask, Protocol } from "../domain/protocol";
import { language, t } from "../i18n";
import { Shape } from "../ui/Category";
import { categoryWords } from "../ui/words";

export function Question({ ask, onAnswer }: { ask: Ask; onAnswer: (answer: Answer) => void }) {
  return (
    <>
      <div class="guide-words">
        {ask.before && <p class="attention">{ask.before[language.value]}</p>}
        <h3>{ask.text[language.value]}</h3>
      </div>
      <div class="guide-answers">
        {ask.answers.map((answer) => (
          // Yes and No stay the same elements, so that a keyboard keeps its place.
          <button
            key={answerWords(answer)}
            type="button"
            class={answer.band ? "button primary band" : "button primary"}
            onClick={() => onAnswer(answer)}
          >
            {answerWords(answer)}
          </button>
        ))}
      </div>
    </>
  );
}

function answerWords({ value, band }: Answer): string {
  if (!band) return value ? t("Yes") : t("No");
  if (band.below === undefined) return `≥ ${band.from}`;
  return band.below - 1 === band.from ? String(band.from) : `${band.from}–${band.below - 1}`;
}

export function Proposal(props: {
  protocol: Protocol;
  category: Verdict;
  onConfirm: (category: Verdict) => void;
}) {
  const { protocol, category } = props;
  const note = protocol.notes?.[category];
  const word = categoryWords()[category];
  const words = (
    <div class="guide-words">
      <h3>{t("{title} proposes: {category}", { title: protocol.title, category: word })}</h3>
      {note && <p class="attention">{note[language.value]}</p>}
      <p class="muted">{t("Confirm it, or choose another below.")}</p>
    </div>
  );
  const button = (
    <button
      type="button"
      class="verdict filled guide-confirm"
      data-category={category}
      onClick={() => props.onConfirm(category)}
    >
      <Shape of={category} />
      {category === "black" ? t("Confirm dead") : t("Confirm: {category}", { category: word })}
    </button>
  );
  // Death is confirmed away from where the answers were, so that one "No" too many cannot do it.
  const [upper, lower] = category === "black" ? [button, words] : [words, button];
  return (
    <>
      {upper}
      {lower}
    </>
  );
}
