import { X } from "lucide-preact";
import type { ComponentChildren } from "preact";
import { useId, useLayoutEffect, useRef } from "preact/hooks";
import { t } from "../i18n";
import { Button } from "./Button";

/** Open for as long as it is rendered. */
export function Dialog(props: { title: string; onClose: () => void; children: ComponentChildren }) {
  const dialog = useRef<HTMLDialogElement>(null);
  const titleId = useId();
  useLayoutEffect(() => dialog.current?.showModal(), []);
  return (
    <dialog ref={dialog} aria-labelledby={titleId} onClose={props.onClose}>
      <div class="stack">
        <div class="row">
          <h2 id={titleId} class="grow">
            {props.title}
          </h2>
          <Button look="quiet" icon={X} label={t("Cancel")} onPress={props.onClose} />
        </div>
        {props.children}
      </div>
    </dialog>
  );
}
