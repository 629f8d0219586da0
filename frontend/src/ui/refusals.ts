import type { Api } from "../api/types";
import { language, t, translated } from "../i18n";

const kinds = (): Record<string, string | undefined> => ({
  invalid: t("The server cannot use this input."),
  not_signed_in: t("You are not signed in."),
  forbidden: t("You are not allowed to do this."),
  not_found: t("The server does not know this."),
  conflict: t("This conflicts with what the server has."),
  too_large: t("This is too large for the server."),
  unavailable: t("The server cannot do this at the moment."),
});

/** A message that quotes a name or a field has no translation, but its kind has. */
export function refusalInWords({ code, message }: Api["Problem"]): string {
  const [own, kind] = [translated(message), kinds()[code]];
  return own !== message || !kind || language.value === "en" ? own : `${kind} (${message})`;
}
