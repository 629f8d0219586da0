import "./uplink.css";
import { useSignal } from "@preact/signals";
import { Hourglass, RotateCw, SatelliteDish } from "lucide-preact";
import { api, call, inIncident, slowApi } from "../api/client";
import type { Api } from "../api/types";
import { t } from "../i18n";
import type { Scene } from "../sync/scene";
import { isAmong } from "../sync/session";
import { Button } from "../ui/Button";
import { Confirm } from "../ui/Confirm";
import { Dialog } from "../ui/Dialog";
import { Empty, Notice } from "../ui/Notice";
import { AddressForm } from "./AddressForm";
import { type Peer, ROUTE, useLinks } from "./links";
import { PeerCard } from "./PeerCard";

type Part = { scene: Scene; stale: boolean; onChange: () => void };

export function UplinkScreen({ scene }: { scene: Scene }) {
  const { data, error, reload } = useLinks(scene, 1500);
  const part = { scene, stale: !!error, onChange: reload };
  if (!data) {
    return (
      <Empty icon={error ? SatelliteDish : Hourglass}>
        <p>{error ?? t("Connecting")}</p>
      </Empty>
    );
  }
  return (
    <>
      {error && <Notice>{error}</Notice>}
      {!data.headquarters && data.scenes.length === 0 && (
        <Empty icon={SatelliteDish}>
          <p>
            {t(
              "Only this server has the incident. An uplink shares its victims and photos with headquarters.",
            )}
          </p>
          {isAmong("COMMANDERS") && <Linking {...part} text={t("Offer to headquarters")} />}
        </Empty>
      )}
      <div class="columns uplinks">
        {data.headquarters && <Headquarters {...part} link={data.headquarters} />}
        {data.scenes.map((peer) => (
          <SceneCard key={peer.id} {...part} peer={peer} />
        ))}
      </div>
    </>
  );
}

function Linking({ scene, onChange, text, url }: Part & { text: string; url?: string }) {
  const isOpen = useSignal(false);
  async function link(address: Api["Address"]): Promise<void> {
    await call(slowApi.POST("/api/v1/uplinks", { body: { ...address, incident_id: scene.id } }));
    isOpen.value = false;
    onChange();
  }
  return (
    <>
      <Button look={url ? undefined : "primary"} onPress={() => (isOpen.value = true)}>
        {text}
      </Button>
      {isOpen.value && (
        <Dialog title={text} onClose={() => (isOpen.value = false)}>
          <AddressForm url={url} submit={t("Connect")} onSubmit={link} />
        </Dialog>
      )}
    </>
  );
}

function Headquarters({ link, ...part }: Part & { link: Api["HeadquartersInfo"] }) {
  const { stale, onChange } = part;
  const here = inIncident(part.scene.id);
  return (
    <PeerCard title={t("Headquarters")} subtitle={link.name} peer={link} stale={stale}>
      {link.trouble && (
        <p class="muted" lang="en">
          {link.trouble}
        </p>
      )}
      {link.refusals.length > 0 && (
        <ul class="divided">
          {link.refusals.map(({ event, by, kind, tag, cause }) => (
            <li key={event}>
              <strong>
                {by === "scene" ? t("Refused here") : t("Refused by headquarters")}: {tag} {kind}
              </strong>
              <p class="muted small" lang="en">
                {cause}
              </p>
            </li>
          ))}
        </ul>
      )}
      {isAmong("COMMANDERS") && (
        <div class="choices">
          {link.refused > 0 && (
            <Button
              icon={RotateCw}
              onPress={() => call(api.POST(`${ROUTE}/resend`, here)).then(onChange)}
            >
              {t("Send again")}
            </Button>
          )}
          <Linking {...part} text={t("Change address or token")} url={link.name} />
          <Confirm
            text={t("End the uplink")}
            question={t("Stop sharing with headquarters?")}
            consequence={t("Both sides keep what they have. What still waits is not sent.")}
            onConfirm={() => call(api.DELETE(ROUTE, here)).then(onChange)}
          />
        </div>
      )}
    </PeerCard>
  );
}

function SceneCard({ scene, peer, stale, onChange }: Part & { peer: Peer }) {
  const params = { path: { incident_id: scene.id, scene_id: peer.id } };
  return (
    <PeerCard title={peer.name} subtitle={t("Uplink of a scene")} peer={peer} stale={stale}>
      {peer.state === "cut" && isAmong("COMMANDERS") && (
        <Confirm
          text={t("Remove")}
          question={t("Remove {name}?", { name: peer.name })}
          consequence={t(
            "What it sent stays. While the incident is open it can come back, unless its token is revoked.",
          )}
          onConfirm={() =>
            call(api.DELETE(`${ROUTE}/scenes/{scene_id}`, { params })).then(onChange)
          }
        />
      )}
    </PeerCard>
  );
}
