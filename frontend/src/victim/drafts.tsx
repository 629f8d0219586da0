/** What was typed into a victim's record and not saved. */

import { Fragment } from "preact";
import { useLayoutEffect } from "preact/hooks";
import { t } from "../i18n";
import { Button, LinkButton } from "../ui/Button";
import { draftNamed, useFields } from "../ui/fields";
import { Notice } from "../ui/Notice";
import { ago } from "../ui/time";
import { FRESH_MS, keepAsNote, leftover, leftovers } from "./leftovers";

/** The way back to each form that was left with something unsaved. */
export function LeftUnsaved() {
  const forms = new Map(
    leftovers().map(({ incident, tag, part }) => [
      `/respond/${incident}/victims/${tag}/${part}`,
      tag,
    ]),
  );
  return [...forms].map(([href, tag]) => (
    <Notice key={href} action={<LinkButton href={href}>{t("Show")}</LinkButton>}>
      {t("Something typed for {tag} is not saved.", { tag })}
    </Notice>
  ));
}

/**
 * A form about the present moment. Once its draft is old it leaves the form for `notice`.
 * A draft with nothing typed is not kept.
 */
export function useMomentary<Values extends object>(name: string, blank: Values) {
  const fields = useFields(blank, name, FRESH_MS);
  useLayoutEffect(
    () => () => {
      if (!leftover(name)) fields.clear();
    },
    [name],
  );
  const setAside = leftovers().filter((left) => left.name.startsWith(`${name}:`));
  const notice = setAside.map((left) => (
    <Fragment key={left.name}>
      <Notice>
        {t("Typed {ago} and not saved: {text}", { ago: ago(left.at), text: left.text })}
      </Notice>
      <div class="pair">
        <Button onPress={() => keepAsNote(left.name)}>{t("Keep as a note")}</Button>
        <Button onPress={() => (draftNamed(left.name).value = undefined)}>{t("Discard")}</Button>
      </div>
    </Fragment>
  ));
  return { ...fields, notice };
}
