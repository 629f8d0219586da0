import "./demo.css";
import { LayoutDashboard, Watch } from "lucide-preact";
import { api, call } from "../api/client";
import { t } from "../i18n";
import { Frame } from "../shell/Frame";
import { isAmong } from "../sync/session";
import { LinkButton } from "../ui/Button";
import { Empty, Notice } from "../ui/Notice";
import { useLoaded } from "../ui/useLoaded";
import { Ambulances } from "./Ambulances";
import { Cars } from "./Cars";
import { VirtualTag } from "./VirtualTag";

/** A tag's shortest blink lasts 100 ms. */
const LOOK_EVERY_MS = 80;

export function DemoPage() {
  const { data, error } = useLoaded(() => call(api.GET("/api/v1/demo/tags")), LOOK_EVERY_MS);
  const dashboard = data && isAmong("READERS") ? `/command/${data.incident_id}` : null;
  return (
    <Frame title={t("Demo")} wide>
      {data && error && <Notice>{error}</Notice>}
      {!data && error && (
        <Empty icon={Watch}>
          <p>{t("Virtual tags exist only while the demo is running.")}</p>
        </Empty>
      )}
      {data && (
        <>
          <Cars />
          <Ambulances dashboard={dashboard} />
          <h2>{t("Virtual tags")}</h2>
          <div class="row">
            <p class="grow demo-intro">
              {t(
                "These tags run the real firmware, and reach the server through the real gateway over a simulated radio. Keep the dashboard open beside them.",
              )}
            </p>
            {dashboard && (
              <LinkButton href={dashboard} icon={LayoutDashboard}>
                {t("Overview")}
              </LinkButton>
            )}
          </div>
          <div class="demo-tags">
            {data.tags.map((tag) => (
              <VirtualTag key={tag.id} tag={tag} dashboard={dashboard} />
            ))}
          </div>
        </>
      )}
    </Frame>
  );
}
