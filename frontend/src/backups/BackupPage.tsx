import { useSignal } from "@preact/signals";
import { HardDriveDownload } from "lucide-preact";
import { api, call } from "../api/client";
import { save } from "../exchange/saving";
import { t } from "../i18n";
import { Frame } from "../shell/Frame";
import { Gate } from "../shell/Gate";
import { serverNow } from "../sync/serverClock";
import { Button } from "../ui/Button";
import { dateAndTime } from "../ui/time";
import { useLoaded } from "../ui/useLoaded";

export function BackupPage() {
  return (
    <Gate to="ADMINS">
      <Frame title={t("Backup")}>
        <Backup />
      </Frame>
    </Gate>
  );
}

function Backup() {
  const restoration = useLoaded(() => call(api.GET("/api/v1/restoration"))).data?.restoration;
  const saved = useSignal<string | null>(null);
  async function take(): Promise<void> {
    saved.value = null;
    const stamp = new Date(serverNow()).toISOString().slice(0, 19).replace(/[-:]/g, "");
    const name = `larrey-${stamp}Z.larrey`;
    // With no time limit: a map alone may be gigabytes.
    await save(api.POST("/api/v1/backups", { parseAs: "blob", fetch: (r) => fetch(r) }), name);
    saved.value = name;
  }
  return (
    <>
      <section class="card stack">
        <p>{t("One file with everything on this server. Work goes on while it is taken.")}</p>
        <Button look="primary" icon={HardDriveDownload} onPress={take}>
          {t("Download a backup")}
        </Button>
        <p role="status">
          {saved.value &&
            t("{name} is among your downloads. Move it to a USB stick.", { name: saved.value })}
        </p>
        <p class="muted small">
          {t(
            "It holds personal data and the server's keys, and is not encrypted. The download is noted in the access log.",
          )}
        </p>
      </section>
      <section class="card stack">
        <h2>{t("If this laptop fails")}</h2>
        <p>{t("Run this on the spare one. Tablets then send again what the backup lacks.")}</p>
        <code class="secret">larrey restore {saved.value ?? "FILE"}</code>
        <code class="secret">larrey serve</code>
        {restoration && (
          <p class="muted">
            {t("This server was restored on {restored}, from a backup of {made}.", {
              restored: dateAndTime(restoration.restored_at),
              made: dateAndTime(restoration.made_at),
            })}
          </p>
        )}
      </section>
    </>
  );
}
