import { computed, effect, signal } from "@preact/signals";
import { language } from "../i18n";
import { remembered } from "../sync/remembered";

/** Sun and darkness at a scene do not keep to the device's schedule. */
export const theme = remembered<"device" | "light" | "dark">("theme", "device");

const deviceIsDark = signal(false);

/** For what CSS does not draw. */
export const isDark = computed(() =>
  theme.value === "device" ? deviceIsDark.value : theme.value === "dark",
);

export function applyAppearance(): void {
  const scheme = matchMedia("(prefers-color-scheme: dark)");
  deviceIsDark.value = scheme.matches;
  scheme.addEventListener("change", ({ matches }) => (deviceIsDark.value = matches));
  effect(() => {
    document.documentElement.lang = language.value;
    document.documentElement.dataset.theme = theme.value;
  });
}
