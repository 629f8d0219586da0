import { LocateFixed } from "lucide-preact";
import { useRef } from "preact/hooks";
import { api, call } from "../api/client";
import type { Api } from "../api/types";
import { t } from "../i18n";
import { Button } from "../ui/Button";
import { Choice, Form, TextField } from "../ui/Form";
import { useFields } from "../ui/fields";
import { findPosition } from "../ui/position";

const START = {
  by: "position" as "position" | "address",
  ...{ lat: "", lon: "", street: "", building: "", code: "", town: "", country: "" },
  ...{ radius: "25", floor: "", time: "", seconds: "60", identifier: "" },
};
const NUMBER = { type: "number", step: "any", required: true } as const;
const PART = { required: true, maxLength: 100, pattern: "[^\\^\\|]+" };

function bodyOf(form: typeof START): Api["IsanValues"] {
  const { code, town, street, building, country } = form;
  return {
    ...(form.by === "position"
      ? { lat: Number(form.lat), lon: Number(form.lon) }
      : { address: `${code}^^^${town}^^${street}^^${building}^^^^${country}` }),
    location_uncertainty_m: Number(form.radius),
    floor: form.floor ? Number(form.floor) : null,
    time: form.time ? new Date(form.time).toISOString() : null,
    time_uncertainty_s: Number(form.seconds),
    identifier: form.identifier || null,
  };
}

export function Generating({ onMade }: { onMade: (isan: string) => Promise<void> }) {
  const { values, bind, edit } = useFields(START);
  const fold = useRef<HTMLDetailsElement>(null);
  async function make(): Promise<void> {
    await onMade((await call(api.POST("/api/v1/isan/generate", { body: bodyOf(values) }))).isan);
    if (fold.current) fold.current.open = false;
  }
  async function locate(): Promise<void> {
    const { lat, lon } = await findPosition();
    edit({ lat: String(lat), lon: String(lon) });
  }
  return (
    <details class="card" ref={fold}>
      <summary>{t("Make an ISAN")}</summary>
      <Form submit={t("Make it")} onSubmit={make}>
        <p class="muted">{t("This raises no alert.")}</p>
        <Choice
          label={t("Where")}
          options={{ position: t("Position"), address: t("Address") }}
          {...bind("by")}
        />
        {values.by === "position" ? (
          <>
            <div class="pair">
              <TextField label={t("Latitude")} {...NUMBER} min={-90} max={90} {...bind("lat")} />
              <TextField label={t("Longitude")} {...NUMBER} min={-180} max={180} {...bind("lon")} />
            </div>
            <Button icon={LocateFixed} onPress={locate}>
              {t("Use my position")}
            </Button>
          </>
        ) : (
          <div class="pair">
            <TextField label={t("Street")} {...PART} {...bind("street")} />
            <TextField label={t("House number")} {...PART} {...bind("building")} />
            <TextField label={t("Post code")} {...PART} {...bind("code")} />
            <TextField label={t("Town")} {...PART} {...bind("town")} />
            <TextField
              label={t("Country code")}
              {...PART}
              maxLength={3}
              placeholder="DE"
              {...bind("country")}
            />
          </div>
        )}
        <div class="pair">
          <TextField label={t("Within (metres)")} {...NUMBER} min={0} {...bind("radius")} />
          <TextField label={t("Floor")} type="number" {...bind("floor")} />
        </div>
        <TextField
          label={t("Time")}
          hint={t("Without one, it is the present moment.")}
          type="datetime-local"
          step={1}
          {...bind("time")}
        />
        <TextField
          label={t("Within (seconds)")}
          type="number"
          required
          min={0}
          {...bind("seconds")}
        />
        <TextField
          label={t("Identifier")}
          hint={t(
            "A MAC address, IMEI, VIN or serial number. Without one, a random number is used.",
          )}
          maxLength={128}
          {...bind("identifier")}
        />
      </Form>
    </details>
  );
}
