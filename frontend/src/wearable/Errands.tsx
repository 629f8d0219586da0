import { useSignal } from "@preact/signals";
import { BellOff, HeartOff, HeartPulse, Hourglass, Radar } from "lucide-preact";
import { api, call } from "../api/client";
import { t } from "../i18n";
import { Button } from "../ui/Button";
import type { Wearable } from "./state";
import { type Errand, errandWords } from "./words";

const ICONS = { find: Radar, hush: BellOff, link_sensor: HeartPulse, unlink_sensor: HeartOff };

interface Props {
  wearable: Wearable;
  /** Errands are not kept for later: a beep an hour after it was wanted helps nobody. */
  isLive: boolean;
  /** Of the victim who wears it. Without one it is an officer's errand, and there is no sensor. */
  incident?: string;
}

export function Errands({ wearable, isLive, incident }: Props) {
  // It bridges the moment between the server's answer and the board's next row.
  const asked = useSignal<{ of: Wearable; errand: Errand } | null>(null);
  const pending = asked.value?.of === wearable ? asked.value.errand : wearable.errand;

  async function ask(errand: Errand): Promise<void> {
    const [tag, body] = [wearable.id, { errand }];
    await call(
      incident
        ? api.POST("/api/v1/incidents/{incident_id}/tags/{tag}/errands", {
            params: { path: { incident_id: incident, tag } },
            body,
          })
        : api.POST("/api/v1/tags/{tag}/errands", { params: { path: { tag } }, body }),
    );
    asked.value = { of: wearable, errand };
  }

  const offered: Errand[] = ["find"];
  if (wearable.removed) offered.push("hush");
  const hasSensor = wearable.sensor === "connected" || wearable.sensor === "lost";
  if (incident) offered.push(hasSensor ? "unlink_sensor" : "link_sensor");
  return (
    <>
      <div class="choices">
        {offered.map((errand) => (
          <Button
            key={errand}
            icon={errand === pending ? Hourglass : ICONS[errand]}
            disabled={!isLive || errand === pending}
            onPress={() => ask(errand)}
          >
            {errandWords()[errand]}
          </Button>
        ))}
      </div>
      <p role="status" class="attention pending">
        {pending && t("Waiting to reach the tag: {errand}", { errand: errandWords()[pending] })}
      </p>
      {offered.includes("link_sensor") && (
        <p class="muted small">
          {t("To link a sensor, switch it on and hold it against the tag.")}
        </p>
      )}
    </>
  );
}
