/** The English text is the key. German and French are model-written; no native speaker checked them. */

import { computed, signal } from "@preact/signals";
import { remembered } from "../sync/remembered";

/** Each by its own name, so that it can be found from any other. */
export const LANGUAGES = { en: "English", de: "Deutsch", fr: "Français" };

export type Language = keyof typeof LANGUAGES;

const FILES: Record<Language, () => Promise<{ default: Record<string, string> }>> = {
  en: async () => ({ default: {} }),
  de: () => import("./de.json"),
  fr: () => import("./fr.json"),
};

const texts = signal<ReadonlyMap<string, string>>(new Map());

const isLanguage = (code: string | null): code is Language => Object.hasOwn(LANGUAGES, code ?? "");

/** Until someone chooses, it is the device's. */
export const chosenLanguage = remembered<Language | null>("language", null);

export const language = computed(
  (): Language =>
    [chosenLanguage.value, ...navigator.languages.map((tag) => tag.slice(0, 2))].find(isLanguage) ??
    "en",
);

/** Resolves once the present language is there, or has failed, which leaves the last one. */
export function followLanguage(): Promise<void> {
  return new Promise((settled) =>
    language.subscribe(async (wanted) => {
      const file = await FILES[wanted]().catch(() => null);
      if (file && wanted === language.peek()) texts.value = new Map(Object.entries(file.default));
      settled();
    }),
  );
}

/** A number gets the language's decimal mark. */
export function shown(value: unknown): string {
  const decimalComma = typeof value === "number" && language.value !== "en";
  return decimalComma ? String(value).replace(".", ",") : String(value);
}

/** A text for the screen, with each `{name}` in it filled in. Give it a literal string. */
export function t(text: string, values: Record<string, string | number> = {}): string {
  return filled(text, values);
}

/** The same for a text that comes from the server. */
export function filled(text: string, values: Record<string, string | number> = {}): string {
  return translated(text).replace(/\{(\w+)\}/g, (_, name: string) => shown(values[name]));
}

/** For the server's messages: those that a responder is likely to meet have a translation. */
export function translated(text: string): string {
  return texts.value.get(text) ?? text;
}
