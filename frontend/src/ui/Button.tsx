import type { LucideIcon } from "lucide-preact";
import type { ComponentChildren } from "preact";
import { useAction } from "./action";

interface Look {
  icon?: LucideIcon;
  look?: "primary" | "quiet";
  children?: ComponentChildren;
}

export function Button({
  icon: Icon,
  look,
  label,
  children,
  onPress,
  ...state
}: Look & {
  /** For a button that shows only its icon. */
  label?: string;
  onPress: () => unknown;
  pressed?: boolean;
  disabled?: boolean;
}) {
  const { run, busy } = useAction();
  return (
    <button
      type="button"
      class={`button ${look ?? ""}`}
      aria-label={label}
      aria-pressed={state.pressed}
      aria-busy={busy.value}
      disabled={state.disabled}
      onClick={() => run(onPress)}
    >
      {Icon && <Icon />}
      {children}
    </button>
  );
}

export function LinkButton({ icon: Icon, look, children, href }: Look & { href: string }) {
  return (
    <a class={`button ${look ?? ""}`} href={href}>
      {Icon && <Icon />}
      {children}
    </a>
  );
}

export function FileButton({
  icon: Icon,
  children,
  onFile,
  ...input
}: Look & { onFile: (file: File) => unknown; accept: string; capture?: "environment" }) {
  const { run, busy } = useAction();
  return (
    <label class="button" aria-busy={busy.value}>
      {Icon && <Icon />}
      {children}
      <input
        type="file"
        class="unseen"
        {...input}
        onChange={async ({ currentTarget: chooser }) => {
          const file = chooser.files?.[0];
          if (file) await run(() => onFile(file));
          chooser.value = "";
        }}
      />
    </label>
  );
}
