/** Whether the app itself is on the device, so that it starts with no network. */

import { registerSW } from "virtual:pwa-register";
import { signal } from "@preact/signals";

const LOOK_FOR_UPGRADE_MS = 10 * 60_000;

/** "failed" mostly means that the device does not trust the server's certificate. */
export const installation = signal<"installing" | "ready" | "failed">("installing");

/** Set while a new version waits. It is never forced on someone in the middle of a triage. */
export const upgrade = signal<(() => Promise<void>) | null>(null);

export function install(): void {
  if (!("serviceWorker" in navigator)) {
    installation.value = "failed";
    return;
  }
  const switchOver = registerSW({
    immediate: true,
    onNeedRefresh() {
      upgrade.value = switchOver;
    },
    onRegisteredSW(_, registration) {
      // An install that the network cut short is taken up again here too.
      const look = () => void registration?.update().catch(() => {});
      setInterval(look, LOOK_FOR_UPGRADE_MS);
      addEventListener("online", look);
    },
    onRegisterError() {
      if (!navigator.serviceWorker.controller) installation.value = "failed";
    },
  });
  void navigator.serviceWorker.ready.then(() => {
    installation.value = "ready";
  });
  // Or the browser may delete the outbox when the disk runs low.
  void navigator.storage?.persist?.();
}
