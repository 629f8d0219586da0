/**
 * Whether the app itself is on the device, so that it starts with no network.
 *
 * Not through workbox-window, which does not reload a page that began with no worker, and stops
 * listening after the first update that it finds later, even if that one fails.
 */

import { signal } from "@preact/signals";
import { keepRunning } from "./loop";

const LOOK_FOR_UPGRADE_MS = 10 * 60_000;

/** "failed" mostly means that the device does not trust the server's certificate. */
export const installation = signal<"installing" | "ready" | "failed">("installing");

/** Set while a new version waits. It is never forced on someone in the middle of a triage. */
export const upgrade = signal<(() => void) | null>(null);

/** The browser has not promised to keep the outbox when its disk runs low. */
export const mayBeEvicted = signal(false);

export function install(): void {
  if (import.meta.env.DEV) return;
  if (!("serviceWorker" in navigator)) {
    installation.value = "failed";
    return;
  }
  void navigator.serviceWorker.ready.then((registration) => {
    installation.value = "ready";
    watchForUpgrade(registration);
  });
  keepRunning(fetchApp, LOOK_FOR_UPGRADE_MS);
  void askToPersist();
}

async function fetchApp(): Promise<void> {
  const known = await navigator.serviceWorker.getRegistration().catch(() => undefined);
  if (known?.active) return void (await known.update().catch(() => {}));
  // Anew each time: the browser forgets a registration whose first install was cut short.
  const { installing } = await navigator.serviceWorker.register("/sw.js").catch((error) => {
    installation.value = "failed";
    throw error;
  });
  if (installation.peek() === "failed") installation.value = "installing";
  if (!installing) return;
  await new Promise((changed) => installing.addEventListener("statechange", changed));
  if (installing.state === "redundant") throw new Error("The install was cut short.");
}

function watchForUpgrade(registration: ServiceWorkerRegistration): void {
  const switchOver = () => registration.waiting?.postMessage({ type: "SKIP_WAITING" });
  function look(): void {
    upgrade.value = registration.waiting ? switchOver : null;
    registration.installing?.addEventListener("statechange", look);
  }
  registration.addEventListener("updatefound", look);
  const running = registration.active;
  running?.addEventListener("statechange", () => {
    // In every tab, since the old version's files are about to leave the cache.
    if (running.state === "redundant") location.reload();
  });
  look();
}

async function askToPersist(): Promise<void> {
  mayBeEvicted.value = !(await navigator.storage?.persist?.().catch(() => false));
}
