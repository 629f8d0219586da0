import { QrCode as QrIcon } from "lucide-preact";
import { api, call, inIncident } from "../api/client";
import { t } from "../i18n";
import { Button } from "../ui/Button";
import { Empty, Notice } from "../ui/Notice";
import { useLoaded } from "../ui/useLoaded";
import { Invitation } from "./Invitation";

const ROUTE = "/api/v1/incidents/{incident_id}/join-code";

export function JoinCode({ incident }: { incident: string }) {
  const { data, error, reload } = useLoaded(
    () => call(api.GET(ROUTE, inIncident(incident))),
    10_000,
  );
  const renew = () => call(api.POST(ROUTE, inIncident(incident))).then(reload);
  const revoke = () => call(api.DELETE(ROUTE, inIncident(incident))).then(reload);

  return (
    <section class="card stack" aria-label={t("Join code")}>
      <h2>{t("Scan to join")}</h2>
      {error && <Notice>{error}</Notice>}
      {data?.code && data.expires_at && (
        <Invitation
          path="/join"
          code={data.code}
          typed={data.code.replace(/^.{5}/, "$&-")}
          expiresAt={data.expires_at}
          label={t("QR code to join")}
        >
          <div class="pair">
            <Button onPress={renew}>{t("New code")}</Button>
            <Button onPress={revoke}>{t("Revoke the code")}</Button>
          </div>
        </Invitation>
      )}
      {data && !data.code && (
        <Empty icon={QrIcon}>
          <p>{t("There is no valid code, so nobody new can join.")}</p>
          <Button look="primary" onPress={renew}>
            {t("New code")}
          </Button>
        </Empty>
      )}
    </section>
  );
}
