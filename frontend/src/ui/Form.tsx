import { useSignal } from "@preact/signals";
import type { ComponentChildren, InputHTMLAttributes } from "preact";
import { useId } from "preact/hooks";
import { useAction } from "./action";
import { Button } from "./Button";
import { Notice } from "./Notice";

export function Form(props: {
  submit: string;
  onSubmit: () => unknown;
  disabled?: boolean;
  /** In one row with the button. */
  beside?: ComponentChildren;
  children: ComponentChildren;
}) {
  const error = useSignal<string | null>(null);
  const { run, busy } = useAction(error);
  const button = (
    <button type="submit" class="button primary" aria-busy={busy.value} disabled={props.disabled}>
      {props.submit}
    </button>
  );
  return (
    <form
      class="stack"
      onSubmit={(event) => {
        event.preventDefault();
        void run(props.onSubmit);
      }}
    >
      {props.children}
      {error.value && <Notice>{error.value}</Notice>}
      {props.beside ? (
        <div class="row submit-row">
          {props.beside}
          {button}
        </div>
      ) : (
        button
      )}
    </form>
  );
}

export interface Bound<T> {
  value: T;
  onValue: (value: T) => void;
}

type Labelled = { label: string; hint?: string };

type InputOptions = Pick<
  InputHTMLAttributes,
  | "autocapitalize"
  | "autocomplete"
  | "autofocus"
  | "inputMode"
  | "max"
  | "maxLength"
  | "min"
  | "minLength"
  | "pattern"
  | "placeholder"
  | "required"
  | "step"
> & { type?: "datetime-local" | "number" | "password" | "search"; unlabelled?: boolean };

function Field(
  props: Labelled & { id: string; unlabelled?: boolean; children: ComponentChildren },
) {
  return (
    <div class="field">
      <label for={props.id} class={props.unlabelled ? "unseen" : undefined}>
        {props.label}
      </label>
      {props.children}
      {props.hint && <p class="muted small">{props.hint}</p>}
    </div>
  );
}

export function TextField({
  label,
  hint,
  unlabelled,
  value,
  onValue,
  type,
  ...options
}: Labelled & Bound<string> & InputOptions) {
  const id = useId();
  return (
    <Field {...{ id, label, hint, unlabelled }}>
      <input
        id={id}
        class="input"
        autocomplete="off"
        // A spelling service would be sent people's names.
        spellcheck={false}
        {...options}
        type={type as "text"}
        value={value}
        onInput={(event) => onValue(event.currentTarget.value)}
      />
    </Field>
  );
}

export function TextArea({
  label,
  hint,
  value,
  onValue,
  maxLength = 4000,
}: Labelled & Bound<string> & { maxLength?: number }) {
  const id = useId();
  return (
    <Field {...{ id, label, hint }}>
      <textarea
        id={id}
        class="input"
        rows={2}
        maxLength={maxLength}
        spellcheck={false}
        value={value}
        onInput={(event) => onValue(event.currentTarget.value)}
      />
    </Field>
  );
}

type Options<T extends string> = Labelled & { options: Record<T, string> };

/** Options that are their own words. */
export const asOptions = (texts: string[]): Record<string, string> =>
  Object.fromEntries(texts.map((text) => [text, text]));

const entries = <T extends string>(options: Record<T, string>) =>
  Object.entries(options) as [T, string][];

export function Select<T extends string>(props: Options<T> & Bound<T> & { unlabelled?: boolean }) {
  const id = useId();
  return (
    <Field id={id} label={props.label} hint={props.hint} unlabelled={props.unlabelled}>
      <select
        id={id}
        class="input"
        value={props.value}
        onChange={(event) => props.onValue(event.currentTarget.value as T)}
      >
        {entries(props.options).map(([value, text]) => (
          <option key={value} value={value}>
            {text}
          </option>
        ))}
      </select>
    </Field>
  );
}

/** One of a few, all in sight. */
export function Choice<T extends string>(
  props: Options<T> & { value: string | null; onValue: (value: T) => unknown },
) {
  return (
    <fieldset class="field">
      <legend>{props.label}</legend>
      <div class="choices">
        {entries(props.options).map(([value, text]) => (
          <Button key={value} pressed={value === props.value} onPress={() => props.onValue(value)}>
            {text}
          </Button>
        ))}
      </div>
    </fieldset>
  );
}

export function Checkbox({ label, value, onValue }: Labelled & Bound<boolean>) {
  return (
    <label class="check">
      <input type="checkbox" checked={value} onChange={(e) => onValue(e.currentTarget.checked)} />
      {label}
    </label>
  );
}
