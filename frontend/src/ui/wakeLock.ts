import { signal } from "@preact/signals";

/** The browser has no wake lock or refuses it, as when it saves power. */
export const mayFallAsleep = signal(false);

/** Keeps the screen on, and gives the way to stop. The lock goes whenever the page is hidden. */
export function keepAwake(): () => void {
  let lock: Promise<WakeLockSentinel | undefined> | undefined;
  async function request(): Promise<void> {
    if (document.hidden) return;
    lock = navigator.wakeLock?.request().catch(() => undefined);
    mayFallAsleep.value = !(await lock);
  }
  void request();
  document.addEventListener("visibilitychange", request);
  return () => {
    document.removeEventListener("visibilitychange", request);
    void lock?.then((held) => held?.release());
  };
}
