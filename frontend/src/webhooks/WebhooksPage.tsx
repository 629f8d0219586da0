import "./webhooks.css";
import { useSignal } from "@preact/signals";
import { Plus, Webhook } from "lucide-preact";
import { api, call } from "../api/client";
import type { Api } from "../api/types";
import { t } from "../i18n";
import { Frame } from "../shell/Frame";
import { Gate } from "../shell/Gate";
import { Button } from "../ui/Button";
import { Dialog } from "../ui/Dialog";
import { Empty, Notice } from "../ui/Notice";
import { useLoaded } from "../ui/useLoaded";
import { WebhookCard } from "./WebhookCard";
import { WebhookForm } from "./WebhookForm";

export function WebhooksPage() {
  return (
    <Gate to="ADMINS">
      <Frame title={t("Webhooks")} wide>
        <Webhooks />
      </Frame>
    </Gate>
  );
}

function Webhooks() {
  const { data, error, reload } = useLoaded(() => call(api.GET("/api/v1/webhooks")), 2000);
  const adding = useSignal(false);
  const revealed = useSignal<Api["WebhookWithSecret"] | null>(null);
  function reveal(webhook: Api["WebhookWithSecret"] | null): void {
    adding.value = false;
    revealed.value = webhook;
    reload();
  }
  const close = () => reveal(null);
  const add = (
    <Button look="primary" icon={Plus} onPress={() => (adding.value = true)}>
      {t("Add a webhook")}
    </Button>
  );
  return (
    <div class="stack webhooks">
      {error && <Notice>{error}</Notice>}
      {data?.webhooks.length === 0 ? (
        <Empty icon={Webhook}>
          <p>{t("A webhook sends each change to another system, such as a hospital's.")}</p>
          {add}
        </Empty>
      ) : (
        data && <div class="row">{add}</div>
      )}
      <div class="columns">
        {data?.webhooks.map((webhook) => (
          <WebhookCard
            key={webhook.id}
            webhook={webhook}
            stale={!!error}
            onChange={reload}
            onSecret={reveal}
          />
        ))}
      </div>
      {adding.value && (
        <Dialog title={t("Add a webhook")} onClose={close}>
          <WebhookForm onAdded={reveal} />
        </Dialog>
      )}
      {revealed.value && (
        <Dialog title={t("Secret of {name}", { name: revealed.value.name })} onClose={close}>
          <p class="attention">{t("Copy it now. It cannot be shown again.")}</p>
          <code class="secret">{revealed.value.secret}</code>
          <p>{t("The receiver checks each message's signature with it.")}</p>
          <Button look="primary" onPress={close}>
            {t("Done")}
          </Button>
        </Dialog>
      )}
    </div>
  );
}
