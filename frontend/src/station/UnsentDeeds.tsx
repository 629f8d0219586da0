import type { ComponentChildren } from "preact";
import { t } from "../i18n";
import type { Act, Deed } from "../sync/db";
import { amend, doneAtMs, dropDeed } from "../sync/deeds";
import { Button } from "../ui/Button";
import { Confirm } from "../ui/Confirm";
import { hourAndMinute } from "../ui/time";

interface Props {
  deeds: readonly Deed[];
  /** A way to mend one that was refused. */
  remedy?: (deed: Deed) => ComponentChildren;
}

export function UnsentDeeds({ deeds, remedy }: Props) {
  if (deeds.length === 0) return null;
  return (
    <section class="card urgent" aria-label={t("Not sent")}>
      <h2>{t("Not sent")}</h2>
      <ul class="divided">
        {deeds.map((deed) => (
          <li key={deed.id} class="stack">
            <p>
              {hourAndMinute(doneAtMs(deed))} <strong>{inWords(deed.act)}</strong>
            </p>
            {deed.problem && (
              <>
                <p class="attention">{t("Refused: {cause}", { cause: deed.problem })}</p>
                {remedy?.(deed)}
                <div class="pair">
                  {deed.state === "rejected" && (
                    <Button onPress={() => sendAgain(deed)}>{t("Send again")}</Button>
                  )}
                  <Confirm
                    text={t("Discard")}
                    question={t("Discard this entry?")}
                    consequence={t("It exists nowhere else. Record it again first if it matters.")}
                    onConfirm={() => dropDeed(deed.id)}
                  />
                </div>
              </>
            )}
          </li>
        ))}
      </ul>
    </section>
  );
}

export const sendAgain = (deed: Deed, act = deed.act): Promise<void> =>
  amend([[deed, { state: "waiting", problem: undefined, act }]]);

function inWords(act: Act): string {
  if ("admit" in act) return t("Admit {tag}", { tag: act.admit.tag });
  if ("undo" in act) return t("Undo the admission of {tag}", { tag: act.undo.tag });
  const words = {
    loaded: t("Loaded"),
    unloaded: t("Not loaded after all"),
    departed: t("Left for the hospital"),
    handed_over: t("Handed over"),
    available: t("Available"),
    off_duty: t("Off duty"),
    broken: t("Broken down"),
  };
  return [words[act.step.kind], ...(act.step.victims ?? [])].join(" · ");
}
