import { Users } from "lucide-preact";
import { api, call } from "../api/client";
import type { Api } from "../api/types";
import { t } from "../i18n";
import type { Scene } from "../sync/scene";
import { isAmong, session } from "../sync/session";
import { Confirm } from "../ui/Confirm";
import { Empty, Notice } from "../ui/Notice";
import { Ago, duration, now } from "../ui/time";
import { JoinCode } from "./JoinCode";
import { useDevices } from "./useDevices";

/** An open app checks in every 20 s. */
const QUIET_MS = 90_000;

export function TeamScreen({ scene }: { scene: Scene }) {
  const { data, error, reload } = useDevices(scene, 3000);
  async function revoke(device_id: string): Promise<void> {
    const params = { path: { incident_id: scene.id, device_id } };
    await call(api.DELETE("/api/v1/incidents/{incident_id}/devices/{device_id}", { params }));
    reload();
  }
  return (
    <div class="columns">
      <JoinCode incident={scene.id} />
      <section class="card stack" aria-label={t("Devices")}>
        <h2>{t("Devices")}</h2>
        {error && <Notice>{error}</Notice>}
        {data?.length === 0 && (
          <Empty icon={Users}>
            <p>{t("Nobody has joined yet.")}</p>
          </Empty>
        )}
        <ul class="divided">
          {data?.map((device) => (
            <Device key={device.id} device={device} onRevoke={() => revoke(device.id)} />
          ))}
        </ul>
      </section>
    </div>
  );
}

function Device({
  device,
  onRevoke,
}: {
  device: Api["DeviceInfo"];
  onRevoke: () => Promise<void>;
}) {
  const { call_sign: name, synced_at: syncedAt } = device;
  const quiet = device.has_access && now() - Date.parse(syncedAt ?? device.joined_at) > QUIET_MS;
  const offsetMs = Math.abs(device.clock_offset_s) * 1000;
  return (
    <li class="row">
      <div class="grow">
        <h3>{name}</h3>
        <p class={quiet ? "attention" : "muted"}>
          {t("Last synced:")} {syncedAt ? <Ago at={syncedAt} /> : t("never")}
        </p>
        {offsetMs > 60_000 && (
          <p class="muted small">
            {t("Its clock is wrong by {duration}", { duration: duration(offsetMs + 30_000) })}
          </p>
        )}
      </div>
      {!device.has_access ? (
        <span class="badge">{t("No access")}</span>
      ) : device.id === session.value?.device ? (
        <span class="badge">{t("This device")}</span>
      ) : (
        (device.in_browser || isAmong("ADMINS")) && (
          <Confirm
            text={t("Revoke")}
            question={t("Revoke {name}?", { name })}
            consequence={t(
              "The device stops syncing. What it still holds can be saved there as a file. Renew the join code too, or it can join again.",
            )}
            onConfirm={onRevoke}
          />
        )
      )}
    </li>
  );
}
