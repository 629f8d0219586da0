/** What was typed into a victim's record and not saved. */

import { useLayoutEffect } from "preact/hooks";
import { t } from "../i18n";
import { Button, LinkButton } from "../ui/Button";
import { useFields } from "../ui/fields";
import { Notice } from "../ui/Notice";
import { ago } from "../ui/time";
import { FRESH_MS, keepAsNote, leftover, leftovers } from "./leftovers";

/** The way back to each form that was left with something unsaved. */
export function LeftUnsaved() {
  return leftovers().map(({ name, incident, tag, part }) => (
    <Notice
      key={name}
      action={
        <LinkButton href={`/respond/${incident}/victims/${tag}/${part}`}>{t("Show")}</LinkButton>
      }
    >
      {t("Something typed for {tag} is not saved.", { tag })}
    </Notice>
  ));
}

/**
 * A form about the present moment. Once its draft is old it leaves the form for `notice`.
 * A draft with nothing typed is not kept.
 */
export function useMomentary<Values extends object>(name: string, blank: Values) {
  const { stale, ...fields } = useFields(blank, name, FRESH_MS);
  useLayoutEffect(
    () => () => {
      if (!leftover(name)) fields.clear();
    },
    [name],
  );
  const left = stale && leftover(name);
  const notice = left && (
    <>
      <Notice>
        {t("Typed {ago} and not saved: {text}", { ago: ago(left.at), text: left.text })}
      </Notice>
      <div class="pair">
        <Button onPress={() => keepAsNote(name)}>{t("Keep as a note")}</Button>
        <Button onPress={fields.clear}>{t("Discard")}</Button>
      </div>
    </>
  );
  return { ...fields, notice };
}
