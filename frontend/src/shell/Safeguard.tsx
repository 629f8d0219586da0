import { TriangleAlert } from "lucide-preact";
import type { ComponentChildren } from "preact";
import { useEffect, useErrorBoundary } from "preact/hooks";
import { useLocation } from "preact-iso";
import { t } from "../i18n";
import { LinkButton } from "../ui/Button";
import { Empty } from "../ui/Notice";

/** A screen that breaks must not leave a blank page, with no way to the entries that wait. */
export function Safeguard({ children }: { children: ComponentChildren }) {
  const [error, forgive] = useErrorBoundary((cause) => reportError(cause));
  useEffect(forgive, [useLocation().url]);
  if (!error) return children;
  return (
    <main class="page">
      <Empty icon={TriangleAlert}>
        <h1>{t("This screen has failed")}</h1>
        <p>{t("What you recorded is safe on this device, and is still being sent.")}</p>
        <LinkButton look="primary" href="/">
          {t("Start page")}
        </LinkButton>
        <LinkButton href="/device">{t("This device")}</LinkButton>
      </Empty>
    </main>
  );
}
