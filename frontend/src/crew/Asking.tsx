import { useSignal } from "@preact/signals";
import type { LucideIcon } from "lucide-preact";
import type { ComponentChildren } from "preact";
import { Button } from "../ui/Button";
import { Dialog } from "../ui/Dialog";

interface Props {
  text: string;
  icon: LucideIcon;
  look?: "primary";
  disabled?: boolean;
  question: string;
  children: (close: () => void) => ComponentChildren;
}

/** A step that a jolt of the vehicle must not take by itself. */
export function Asking({ text, question, children, ...button }: Props) {
  const isOpen = useSignal(false);
  const close = () => (isOpen.value = false);
  return (
    <>
      <Button {...button} onPress={() => (isOpen.value = true)}>
        {text}
      </Button>
      {isOpen.value && (
        <Dialog title={question} onClose={close}>
          {children(close)}
        </Dialog>
      )}
    </>
  );
}
