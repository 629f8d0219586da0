import { api, call } from "../api/client";
import { t } from "../i18n";
import { Notice } from "../ui/Notice";
import { useLoaded } from "../ui/useLoaded";

/** For officers. The cause is in the server's words, which quote Rescuetrack's. */
export function FeedNotice() {
  const feed = useLoaded(() => call(api.GET("/api/v1/rescuetrack")), 15_000).data;
  if (feed?.state !== "failing") return null;
  return (
    <Notice>
      <strong>{t("No positions are coming from Rescuetrack.")}</strong> {feed.problem}
    </Notice>
  );
}
