import type { ComponentChildren } from "preact";
import { api, call } from "../api/client";
import type { Api } from "../api/types";
import { t } from "../i18n";
import { Button } from "../ui/Button";
import { Confirm } from "../ui/Confirm";
import { Dialog } from "../ui/Dialog";
import { CarKeys, Secrets } from "./Secrets";
import { SystemForm } from "./SystemForm";
import { at, isCar, type Kind, kindMeanings, ROUTE, type System } from "./systems";

/** `show` puts another dialog in its place, or none. */
export function SystemDialog(props: {
  kind: Kind;
  system?: System;
  show: (next?: ComponentChildren) => void;
}) {
  const { kind, system, show } = props;
  const close = () => show();
  const reveal = (made: Api["RegisteredSystem"]) => show(<Secrets system={made} onClose={close} />);
  const name = { name: system?.name ?? "" };
  return (
    <Dialog title={system?.name ?? t("Register a system")} onClose={close}>
      <p class="muted">{kindMeanings()[kind]}</p>
      {system && (
        <div class="choices">
          <Button
            onPress={() => {
              const body = { blocked: system.status !== "blocked" };
              return call(api.PATCH(ROUTE, { ...at(system), body })).then(close);
            }}
          >
            {system.status === "blocked" ? t("Unblock") : t("Block")}
          </Button>
          <Confirm
            text={t("New secrets")}
            question={t("Give {name} new secrets?", name)}
            consequence={t("Its token and its SIP password stop working at once.")}
            onConfirm={() => call(api.POST(`${ROUTE}/secrets`, at(system))).then(reveal)}
          />
          {isCar(system) && (
            <Confirm
              text={t("New OSCORE credentials")}
              question={t("Give {name} new OSCORE credentials?", name)}
              consequence={t("Its alerts over CoAP are refused until it uses them.")}
              onConfirm={async () => {
                const keys = await call(api.POST(`${ROUTE}/oscore`, at(system)));
                show(<CarKeys {...{ system, keys }} onClose={close} />);
              }}
            />
          )}
          {system.oscore && (
            <Confirm
              text={t("End OSCORE")}
              question={t("End the OSCORE credentials of {name}?", name)}
              consequence={t("It can then send only plain CoAP, if this server allows that.")}
              onConfirm={() => call(api.DELETE(`${ROUTE}/oscore`, at(system))).then(close)}
            />
          )}
          <Confirm
            text={t("Retire")}
            question={t("Retire {name}?", name)}
            consequence={t("Its secrets stop working for good. Its alerts stay.")}
            onConfirm={() => call(api.DELETE(ROUTE, at(system))).then(close)}
          />
        </div>
      )}
      <SystemForm {...{ kind, system }} onRegistered={reveal} onChanged={close} />
    </Dialog>
  );
}
