/** What was typed into a victim's record and not saved. */

import { signal } from "@preact/signals";
import { useLayoutEffect } from "preact/hooks";
import { t } from "../i18n";
import { Button, LinkButton } from "../ui/Button";
import { draftNamed, draftNames, useFields } from "../ui/fields";
import { Notice } from "../ui/Notice";
import { ago } from "../ui/time";
import type { Subject } from "./subject";

/** Saving dates a reading or a treatment to the present, which an older draft is not. */
const FRESH_MS = 5 * 60_000;

/** As in the record's addresses. */
const PARTS = ["vitals", "care", "details"] as const;

export const draftName = ({ scene, tag }: Subject, part: (typeof PARTS)[number]): string =>
  `${scene.id}:${tag}:${part}`;

/** The names of the drafts that are on their way to the disk. */
export const beingSaved = signal<string[]>([]);

/** The way back to each form that was left with something unsaved. */
export function LeftUnsaved() {
  const left = draftNames().filter((name) => !beingSaved.value.includes(name));
  return left.map((name) => {
    const [incident, tag = "", part] = name.split(":");
    if (!PARTS.some((known) => known === part)) return null;
    const href = `/respond/${incident}/victims/${tag}/${part}`;
    return (
      <Notice key={name} action={<LinkButton href={href}>{t("Show")}</LinkButton>}>
        {t("Something typed for {tag} is not saved.", { tag })}
      </Notice>
    );
  });
}

/**
 * A form about the present moment. Once its draft is old it leaves the form for `notice`.
 * `inWords` gives what was typed, and a draft with nothing typed is not kept.
 */
export function useMomentary<Values extends object>(
  name: string,
  blank: Values,
  inWords: (typed: Partial<Values>) => string,
) {
  const { stale, ...fields } = useFields(blank, name, FRESH_MS);
  useLayoutEffect(
    () => () => {
      if (!inWords(draftNamed<Values>(name).peek()?.edits ?? {})) fields.clear();
    },
    [name],
  );
  const text = stale && inWords(stale.edits);
  const notice = stale && text && (
    <Notice action={<Button onPress={fields.clear}>{t("Discard")}</Button>}>
      {t("Typed {ago} and not saved: {text}", { ago: ago(stale.at), text })}
    </Notice>
  );
  return { ...fields, notice };
}
