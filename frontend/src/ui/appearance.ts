import { effect } from "@preact/signals";
import { language } from "../i18n";
import { remembered } from "../sync/remembered";

/** Sun and darkness at a scene do not keep to the device's schedule. */
export const theme = remembered<"device" | "light" | "dark">("theme", "device");

export function applyAppearance(): void {
  effect(() => {
    document.documentElement.lang = language.value;
    document.documentElement.dataset.theme = theme.value;
  });
}
