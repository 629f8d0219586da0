import { type Signal, signal } from "@preact/signals";

const PREFIX = "larrey:";

/** Small things that are nice to have after a reload. Nothing that was recorded lives here. */
export function recall<T>(key: string, otherwise: T): T {
  try {
    return JSON.parse(localStorage.getItem(PREFIX + key) ?? "") as T;
  } catch {
    return otherwise;
  }
}

export function remember(key: string, value: unknown): void {
  try {
    if (value === undefined) localStorage.removeItem(PREFIX + key);
    else localStorage.setItem(PREFIX + key, JSON.stringify(value));
  } catch {
    // Storage is full or forbidden. The value then lasts as long as the page.
  }
}

export function keysFrom(start: string): string[] {
  try {
    const keys = Object.keys(localStorage).filter((key) => key.startsWith(PREFIX + start));
    return keys.map((key) => key.slice(PREFIX.length));
  } catch {
    return [];
  }
}

/** Removes what `goes` picks by its key and its JSON, also from the signals that show it. */
export function forget(goes: (key: string, json: string) => boolean): void {
  for (const [key, json] of Object.entries(localStorage)) {
    if (!key.startsWith(PREFIX) || !goes(key.slice(PREFIX.length), json)) continue;
    localStorage.removeItem(key);
    dispatchEvent(new StorageEvent("storage", { key })); // The browser tells only other tabs.
  }
}

/** A signal that outlives the page, and is the same in every tab. */
export function remembered<T>(key: string, initial: T): Signal<T> {
  const value = signal(recall(key, initial));
  // What was read is not written back, or it could overwrite another tab's newer value.
  let stored = value.peek();
  value.subscribe((changed) => {
    if (changed !== stored) remember(key, changed);
    stored = changed;
  });
  globalThis.addEventListener?.("storage", (event) => {
    if (event.key !== PREFIX + key) return;
    stored = recall(key, initial);
    value.value = stored;
  });
  return value;
}
