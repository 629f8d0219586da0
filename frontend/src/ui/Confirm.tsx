import { useSignal } from "@preact/signals";
import type { LucideIcon } from "lucide-preact";
import type { ComponentChildren } from "preact";
import { Button } from "./Button";
import { Dialog } from "./Dialog";
import { Form } from "./Form";

interface Props {
  text: string;
  /** With an icon, the button shows nothing else. */
  icon?: LucideIcon;
  question: string;
  consequence: ComponentChildren;
  onConfirm: () => Promise<unknown>;
}

/** A button that asks first. Only for what cannot be undone. */
export function Confirm({ text, icon, question, consequence, onConfirm }: Props) {
  const asking = useSignal(false);
  const [ask, close] = [() => (asking.value = true), () => (asking.value = false)];
  return (
    <>
      {icon ? (
        <Button look="quiet" icon={icon} label={text} onPress={ask} />
      ) : (
        <Button onPress={ask}>{text}</Button>
      )}
      {asking.value && (
        <Dialog title={question} onClose={close}>
          <Form submit={text} onSubmit={() => onConfirm().then(close)}>
            <p>{consequence}</p>
          </Form>
        </Dialog>
      )}
    </>
  );
}
