import { signal } from "@preact/signals";

export type Language = "en" | "de" | "fr";

export const language = signal<Language>("en");

/** A text for the screen, with each `{name}` in it filled in. */
export function t(text: string, values: Record<string, string | number> = {}): string {
  return text.replace(/\{(\w+)\}/g, (_, name: string) => String(values[name]));
}
