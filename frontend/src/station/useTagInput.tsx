import { useSignal } from "@preact/signals";
import { Keyboard } from "lucide-preact";
import { normalise } from "../domain/tagIds";
import { t } from "../i18n";
import { useKeyboardScanner } from "../respond/keyboardScanner";
import { TypeId } from "../respond/TypeId";
import { failure, messageOf } from "../ui/action";
import { Button } from "../ui/Button";
import { type Patient, withTag } from "./patients";

/** Tags from a keyboard scanner, from `onCode` (for a camera) and from the `typing` button. */
export function useTagInput(
  patients: readonly Patient[],
  ifUnknown: string,
  onTag: (tag: string) => Promise<unknown>,
) {
  const isTyping = useSignal(false);
  const close = () => (isTyping.value = false);

  async function take(code: string): Promise<void> {
    close();
    const tag = normalise(code);
    try {
      if (!tag) throw new Error(t("That code is not a tag."));
      await onTag(tag);
      navigator.vibrate?.(40);
      failure.value = null;
    } catch (error) {
      failure.value = messageOf(error);
    }
  }
  useKeyboardScanner(take);

  function find(tag: string) {
    const victim = withTag(patients, tag)?.victim;
    return victim && { ...victim, images: [] }; // A station may not fetch photos.
  }
  const typing = (
    <>
      <Button icon={Keyboard} onPress={() => (isTyping.value = true)}>
        {t("Type ID")}
      </Button>
      {isTyping.value && <TypeId find={find} ifUnknown={ifUnknown} onTag={take} onClose={close} />}
    </>
  );
  return { onCode: (code: string) => isTyping.peek() || take(code), typing };
}
