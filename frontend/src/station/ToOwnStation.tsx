import { Hourglass, Unlink } from "lucide-preact";
import { useEffect } from "preact/hooks";
import { useLocation } from "preact-iso";
import { api, call } from "../api/client";
import { t } from "../i18n";
import { expired } from "../sync/session";
import { notePosting, ownPage } from "../sync/station";
import { LinkButton } from "../ui/Button";
import { Empty } from "../ui/Notice";
import { useLoaded } from "../ui/useLoaded";

/** On the start page, which holds nothing else for a crew or a hospital. */
export function ToOwnStation() {
  const { route } = useLocation();
  const { data, error } = useLoaded(async () => {
    const station = await call(api.GET("/api/v1/station"));
    notePosting(station);
    return station;
  }, 5000);
  const page = ownPage();
  useEffect(() => {
    if (page && !expired.value) route(page, true);
  }, [page, expired.value]);

  if (page) return <LinkButton href={page}>{t("Back")}</LinkButton>;
  if (!data) return <Empty icon={Hourglass}>{error ?? t("Connecting…")}</Empty>;
  return (
    <Empty icon={Unlink}>
      <p>
        {t("This account is tied to no vehicle or hospital. Ask an administrator, or use a code.")}
      </p>
      <LinkButton href="/station">{t("Use a code")}</LinkButton>
    </Empty>
  );
}
