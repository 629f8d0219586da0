import { QrCode as QrIcon } from "lucide-preact";
import { api, call, inIncident } from "../api/client";
import { t } from "../i18n";
import { Button } from "../ui/Button";
import { Select } from "../ui/Form";
import { useFields } from "../ui/fields";
import { Empty, Notice } from "../ui/Notice";
import { QrCode } from "../ui/QrCode";
import { dateAndTime } from "../ui/time";
import { useLoaded } from "../ui/useLoaded";

const ROUTE = "/api/v1/incidents/{incident_id}/join-code";

export function JoinCode({ incident }: { incident: string }) {
  const { data, error, reload } = useLoaded(
    () => call(api.GET(ROUTE, inIncident(incident))),
    10_000,
  );
  const announced = useLoaded(() => call(api.GET("/api/v1/site/addresses")), 10_000).data?.origins;
  const origins = reachableAt(announced ?? []);
  const { values, bind } = useFields({ origin: "" });
  const origin = origins.find((known) => known === values.origin) ?? origins[0] ?? location.origin;
  const renew = () => call(api.POST(ROUTE, inIncident(incident))).then(reload);
  const revoke = () => call(api.DELETE(ROUTE, inIncident(incident))).then(reload);

  return (
    <section class="card stack join-code" aria-label={t("Join code")}>
      <h2>{t("Scan to join")}</h2>
      {error && <Notice>{error}</Notice>}
      {data?.code && data.expires_at && (
        <>
          <QrCode text={`${origin}/join#${data.code}`} label={t("QR code to join")} />
          <p class="code tag-id">{data.code.replace(/^.{5}/, "$&-")}</p>
          <p class="muted">
            {t("Or open {address} and type the code. It is valid until {time}.", {
              address: `${origin}/join`,
              time: dateAndTime(data.expires_at),
            })}
          </p>
          {origins.length === 0 && (
            <Notice>
              {t("This server listens on this computer only, so no tablet can join.")}
            </Notice>
          )}
          {origins.length > 1 && (
            <Select
              label={t("Address in the code")}
              hint={t(
                "A name outlasts a change of network. Take a number if a tablet cannot find it.",
              )}
              options={Object.fromEntries(origins.map((known) => [known, known]))}
              {...bind("origin")}
              value={origin}
            />
          )}
          <div class="pair">
            <Button onPress={renew}>{t("New code")}</Button>
            <Button onPress={revoke}>{t("Revoke the code")}</Button>
          </div>
          {origin.startsWith("https:") && announced?.includes(origin) && (
            <details>
              <summary>{t("A tablet warns about the certificate?")}</summary>
              <p>
                {t("Scan this first. It shows how to trust this server, once for each tablet.")}
              </p>
              <QrCode
                text={`${origin.replace("https:", "http:")}/trust#/join#${data.code}`}
                label={t("QR code to set up a tablet")}
              />
            </details>
          )}
        </>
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

/** This page's own address comes first where it is a name that the server does not know: a proxy's. */
function reachableAt(announced: string[]): string[] {
  const isLocal = /^(localhost|127\..*|\[::1\])$/.test(location.hostname);
  return isLocal || announced.includes(location.origin)
    ? announced
    : [location.origin, ...announced];
}
