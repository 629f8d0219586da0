import { Check, CircleHelp, Pause, Play, RotateCw, Send, TriangleAlert } from "lucide-preact";
import { api, call } from "../api/client";
import type { Api } from "../api/types";
import { t } from "../i18n";
import { Button } from "../ui/Button";
import { Confirm } from "../ui/Confirm";
import { Ago, timeOfDay } from "../ui/time";
import { FORMATS } from "./formats";

type Webhook = Api["WebhookInfo"];

const ROUTE = "/api/v1/webhooks/{webhook_id}";

/** `stale`: the server does not answer, so this is only the last that was known. */
export function WebhookCard(props: {
  webhook: Webhook;
  stale: boolean;
  onChange: () => void;
  onSecret: (webhook: Api["WebhookWithSecret"]) => void;
}) {
  const { webhook, onChange } = props;
  const { name, paused } = webhook;
  const at = { params: { path: { webhook_id: webhook.id } } };
  const [Icon, state] = stateOf(webhook, props.stale);
  const sends = [
    webhook.incident_name ?? (webhook.exercise ? t("All exercises") : t("All real incidents")),
    FORMATS[webhook.format],
    webhook.identities ? t("With identities") : t("No identities"),
  ];
  return (
    <section class="card stack webhook" aria-label={name}>
      <div>
        <h2>
          {name} {webhook.exercise && <span class="badge">{t("Exercise")}</span>}
        </h2>
        <p class="muted small">{webhook.url}</p>
        <p class="muted small">{sends.join(" · ")}</p>
      </div>
      <p class={`row webhook-state ${isFailing(webhook) ? "attention" : ""}`}>
        <Icon /> {state}
      </p>
      <Progress webhook={webhook} />
      <div class="choices">
        {isFailing(webhook) && (
          <Button
            look="primary"
            icon={RotateCw}
            onPress={() => call(api.POST(`${ROUTE}/retry`, at)).then(onChange)}
          >
            {t("Retry now")}
          </Button>
        )}
        {webhook.refused > 0 && (
          <Confirm
            text={t("Skip what it refuses")}
            question={t("Skip what {name} refuses?", { name })}
            consequence={t(
              "The rest goes on. It hears of those victims only at their next change.",
            )}
            onConfirm={() => call(api.POST(`${ROUTE}/skip`, at)).then(onChange)}
          />
        )}
        <Button
          icon={paused ? Play : Pause}
          onPress={() =>
            call(api.PATCH(ROUTE, { ...at, body: { paused: !paused } })).then(onChange)
          }
        >
          {paused ? t("Resume") : t("Pause")}
        </Button>
        <Confirm
          text={t("New secret")}
          question={t("Give {name} a new secret?", { name })}
          consequence={t("Messages are signed with it at once. What is refused is sent again.")}
          onConfirm={() => call(api.POST(`${ROUTE}/secret`, at)).then(props.onSecret)}
        />
        <Confirm
          text={t("Remove")}
          question={t("Remove {name}?", { name })}
          consequence={t("It gets nothing more, not even what is still waiting.")}
          onConfirm={() => call(api.DELETE(ROUTE, at)).then(onChange)}
        />
      </div>
    </section>
  );
}

const isFailing = (webhook: Webhook) => webhook.failures > 0 && !webhook.paused;

function stateOf(webhook: Webhook, stale: boolean) {
  if (stale) return [CircleHelp, t("Unknown")] as const;
  if (webhook.paused) return [Pause, t("Paused")] as const;
  if (isFailing(webhook)) return [TriangleAlert, t("Not getting through")] as const;
  if (webhook.behind > 0) return [Send, t("Catching up")] as const;
  return [Check, t("Up to date")] as const;
}

function Progress({ webhook }: { webhook: Webhook }) {
  const { last_success_at, last_error_at, next_try_at } = webhook;
  return (
    <dl>
      <dt>{t("Events behind")}</dt>
      <dd>{webhook.behind}</dd>
      <dt>{t("Last success")}</dt>
      <dd>{last_success_at ? <Ago at={last_success_at} /> : t("never")}</dd>
      {last_error_at && (
        <>
          <dt>{t("Last error")}</dt>
          <dd>
            <Ago at={last_error_at} />
            <p lang="en">{webhook.last_error}</p>
          </dd>
        </>
      )}
      {isFailing(webhook) && (
        <>
          <dt>{t("Next try")}</dt>
          <dd>{next_try_at ? timeOfDay(next_try_at) : t("under way")}</dd>
        </>
      )}
    </dl>
  );
}
