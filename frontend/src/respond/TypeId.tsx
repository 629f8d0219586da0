import type { Victim } from "../domain/fold";
import { checkCharacter, isWearableCode, readTyped } from "../domain/tagIds";
import { t } from "../i18n";
import { Dialog } from "../ui/Dialog";
import { Form, TextField } from "../ui/Form";
import { useFields } from "../ui/fields";
import { Notice } from "../ui/Notice";
import { Glance } from "../victim/Glance";

interface Props {
  find: (tag: string) => Victim | null | undefined;
  /** What it means here that a well-typed ID is nobody's. By default, a new victim. */
  ifUnknown?: string;
  onTag: (tag: string) => void;
  onClose: () => void;
}

/** One wrong digit is another victim, so whoever the ID belongs to shows before it is used. */
export function TypeId(props: Props) {
  const { values, bind } = useFields({ text: "" });
  const typed = readTyped(values.text);
  const victim = typed && props.find(typed.tag);
  const wrong = typed?.check === "wrong" && !victim;
  return (
    <Dialog title={t("Type ID")} onClose={props.onClose}>
      <Form
        submit={wrong ? t("Use it as typed") : t("Continue")}
        disabled={!typed}
        onSubmit={() => typed && props.onTag(isWearableCode(values.text) ? values.text : typed.tag)}
      >
        <TextField
          label={t("Tag ID")}
          hint={t("On a printed tag, add the character in the box.")}
          autocapitalize="characters"
          maxLength={100}
          autofocus
          data-takes-codes
          {...bind("text")}
        />
        {values.text.trim() && !typed && (
          <Notice>{t("An ID has up to 64 letters, digits and hyphens.")}</Notice>
        )}
        {wrong && <Notice>{t("The check character does not fit. Look at the ID again.")}</Notice>}
        {victim && !victim.withdrawn ? (
          <div class="card row">
            <Glance victim={victim} />
          </div>
        ) : typed && props.ifUnknown ? (
          <p>{props.ifUnknown}</p>
        ) : (
          typed?.check === "right" && (
            <p>
              {t("The check character {character} fits. This is a new victim.", {
                character: checkCharacter(typed.tag),
              })}
            </p>
          )
        )}
      </Form>
    </Dialog>
  );
}
