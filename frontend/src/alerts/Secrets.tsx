import { Download, KeyRound } from "lucide-preact";
import type { ComponentChildren } from "preact";
import { useState } from "preact/hooks";
import { api, call } from "../api/client";
import type { Api } from "../api/types";
import { useServerAddress } from "../command/serverAddress";
import { t } from "../i18n";
import { Button } from "../ui/Button";
import { Dialog } from "../ui/Dialog";
import { download } from "../ui/download";
import { at, isCar, ROUTE, type System } from "./systems";

type Keys = Api["OscoreCredentials"];
type Props = { system: System; onClose: () => void };

const KEYS_FILE = "car.json";

function ShownOnce({ system, onClose, children }: Props & { children: ComponentChildren }) {
  return (
    <Dialog title={t("Secrets of {name}", { name: system.name })} onClose={onClose}>
      <p class="attention">{t("Copy them now. They cannot be shown again.")}</p>
      {children}
      <Button look="primary" onPress={onClose}>
        {t("Done")}
      </Button>
    </Dialog>
  );
}

export function Secrets({ system, onClose }: Props & { system: Api["RegisteredSystem"] }) {
  const { origin } = useServerAddress();
  const [keys, setKeys] = useState<Keys | null>(null);
  const alerts = system.kind === "alerting";
  return (
    <ShownOnce {...{ system, onClose }}>
      <h3>HTTP</h3>
      <p>{t("It sends this token as a bearer token:")}</p>
      <code class="secret">{system.token}</code>
      <p>{alerts ? t("It posts its ISAN here:") : t("It keeps fetching its offers here:")}</p>
      <code class="secret">{`${origin}/api/v1/${alerts ? "alerts" : "system/offers"}`}</code>
      <h3>SIP</h3>
      <p>{t("It registers with this user and password, if the server listens for SIP:")}</p>
      <code class="secret">{system.sip_user}</code>
      <code class="secret">{system.sip_password}</code>
      {keys && <Oscore {...{ system, keys }} />}
      {!keys && isCar(system) && !system.oscore && (
        <Button
          icon={KeyRound}
          onPress={() => call(api.POST(`${ROUTE}/oscore`, at(system))).then(setKeys)}
        >
          {t("Make OSCORE credentials for CoAP")}
        </Button>
      )}
    </ShownOnce>
  );
}

export function CarKeys({ keys, ...props }: Props & { keys: Keys }) {
  return (
    <ShownOnce {...props}>
      <Oscore system={props.system} keys={keys} />
    </ShownOnce>
  );
}

function Oscore({ system, keys }: { system: System; keys: Keys }) {
  const text = JSON.stringify(keys, null, 1);
  const file = new Blob([text], { type: "application/json" });
  return (
    <>
      <h3>CoAP, OSCORE</h3>
      <code class="secret">{text}</code>
      <Button icon={Download} onPress={() => download(file, KEYS_FILE)}>
        {t("Save as a file")}
      </Button>
      <p>{t("To try them, if the server listens for CoAP on this port:")}</p>
      <code class="secret">
        {`larrey car send coap://${location.hostname}:5683 --credentials ${KEYS_FILE} --vin ${system.identifier} --test`}
      </code>
    </>
  );
}
