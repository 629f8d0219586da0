import { chosenLanguage, LANGUAGES, language, t } from "../i18n";
import { theme } from "../ui/appearance";
import { Choice } from "../ui/Form";

export function LanguageChoice() {
  return (
    <Choice
      label={t("Language")}
      options={LANGUAGES}
      value={language.value}
      onValue={(chosen) => (chosenLanguage.value = chosen)}
    />
  );
}

export function Appearance() {
  return (
    <section class="card stack">
      <LanguageChoice />
      <Choice
        label={t("Screen")}
        options={{ device: t("As the device"), light: t("Light"), dark: t("Dark") }}
        value={theme.value}
        onValue={(chosen) => (theme.value = chosen)}
      />
    </section>
  );
}
