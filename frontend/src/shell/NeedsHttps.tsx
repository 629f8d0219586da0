import { LockKeyhole } from "lucide-preact";
import { t } from "../i18n";
import { LinkButton } from "../ui/Button";

export function NeedsHttps() {
  return (
    <main class="page">
      <section class="card stack">
        <LockKeyhole size={48} strokeWidth={1.5} />
        <h1>{t("Larrey needs a secure connection")}</h1>
        <p>
          {t(
            "This page came over plain HTTP. Browsers give the camera, the location and working offline only to HTTPS pages, so triage cannot work here.",
          )}
        </p>
        <LinkButton look="primary" href="/trust">
          {t("Set up HTTPS")}
        </LinkButton>
      </section>
    </main>
  );
}
