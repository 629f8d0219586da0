import { api, call } from "../api/client";
import type { Api } from "../api/types";
import { AreaField, checkedArea } from "../fleet/AreaField";
import { useCapacity } from "../fleet/capacity";
import { t } from "../i18n";
import { PlacePicker } from "../map/PlacePicker";
import { type Bound, Checkbox, Form, Select, TextField } from "../ui/Form";
import { useFields } from "../ui/fields";
import type { Position } from "../ui/position";
import { useLoaded } from "../ui/useLoaded";
import { at, type Kind, ROUTE, type System } from "./systems";

const LIST = { maxLength: 2000, autocapitalize: "none" } as const;
/** As in alerts/systems.py. */
const usualBeat = (kind: Kind) =>
  kind === "alerting"
    ? { keep_alive_s: 86_400, allowed_misses: 100 }
    : { keep_alive_s: 600, allowed_misses: 3 };

const listed = (text: string) =>
  text
    .split(",")
    .map((word) => word.trim())
    .filter(Boolean);

/** Table 1 of the ISAN platform's paper. */
export function SystemForm(props: {
  kind: Kind;
  system?: System;
  onRegistered: (system: Api["RegisteredSystem"]) => void;
  onChanged: () => void;
}) {
  const { kind, system } = props;
  const beat = system ?? usualBeat(kind);
  const { values, bind } = useFields({
    name: system?.name ?? "",
    identifier: "",
    isan_standards: system?.isan_standards.join(", ") ?? "",
    alert_types: system?.alert_types.join(", ") ?? "",
    services: system?.services.join(", ") ?? "",
    place: (system && system.lat !== null ? system : null) as Position | null,
    area: system?.area ?? [],
    keep_alive_s: String(beat.keep_alive_s),
    allowed_misses: String(beat.allowed_misses),
    hospital_id: "",
    exercise: false,
  });
  const { name, identifier, place, exercise } = values;
  const { capacity, fields: capacityFields } = useCapacity();
  const isNewCure = kind === "curing" && !system;
  const isNewHospital = isNewCure && !values.hospital_id && !!place;

  async function save(): Promise<void> {
    const details = {
      name,
      isan_standards: listed(values.isan_standards),
      alert_types: listed(values.alert_types),
      services: listed(values.services),
      lat: place?.lat ?? null,
      lon: place?.lon ?? null,
      area: checkedArea(values.area),
      keep_alive_s: Number(values.keep_alive_s),
      allowed_misses: Number(values.allowed_misses),
    };
    if (system)
      return call(api.PATCH(ROUTE, { ...at(system), body: details })).then(props.onChanged);
    const ward = isNewHospital ? { capacity } : { hospital_id: values.hospital_id || null };
    const body = { ...details, ...ward, kind, identifier, exercise };
    props.onRegistered(await call(api.POST("/api/v1/systems", { body })));
  }
  return (
    <Form submit={system ? t("Save") : t("Register it")} onSubmit={save}>
      <TextField label={t("Name")} maxLength={80} required {...bind("name")} />
      {!system && (
        <>
          <TextField
            label={t("Identifier")}
            hint={t("As in its ISANs: a VIN, a MAC address, an IMEI or a serial number.")}
            maxLength={128}
            required
            {...bind("identifier")}
          />
          <Checkbox label={t("Only for exercises")} {...bind("exercise")} />
        </>
      )}
      {kind === "alerting" ? (
        <TextField
          label={t("Types of alert")}
          hint={t("With commas, as in: crash, fire, fall. The first is its default.")}
          {...LIST}
          {...bind("alert_types")}
        />
      ) : (
        <TextField
          label={t("Services")}
          hint={
            kind === "curing"
              ? t("With commas, as in: trauma, burns.")
              : t("The types of alert that it takes, as in: crash, fire. With none, it takes all.")
          }
          {...LIST}
          {...bind("services")}
        />
      )}
      {isNewCure && <HospitalChoice exercise={exercise} {...bind("hospital_id")} />}
      {kind !== "alerting" && <PlacePicker optional {...bind("place")} />}
      {isNewHospital && capacityFields}
      {kind !== "alerting" && place && (
        <AreaField
          centre={place}
          hint={t("It is asked first for alerts in its area.")}
          {...bind("area")}
        />
      )}
      <div class="pair system-beat">
        <TextField
          label={t("Seconds between keep-alives")}
          {...{ type: "number", min: 1, max: 366 * 86_400, required: true }}
          {...bind("keep_alive_s")}
        />
        <TextField
          label={t("Keep-alives it may miss")}
          {...{ type: "number", min: 0, max: 1000, required: true }}
          {...bind("allowed_misses")}
        />
      </div>
      <TextField
        label={t("ISAN standards")}
        hint={t("With commas, as in: ISO 8601, ISO 6709. Only a record: any ISAN is read.")}
        {...LIST}
        {...bind("isan_standards")}
      />
    </Form>
  );
}

function HospitalChoice({ exercise, ...bound }: Bound<string> & { exercise: boolean }) {
  const all = useLoaded(() => call(api.GET("/api/v1/hospitals"))).data?.hospitals ?? [];
  const fit = all.filter((one) => one.exercise === exercise || one.id === bound.value);
  if (fit.length === 0) return null;
  return (
    <Select
      label={t("It speaks for")}
      options={{
        "": t("A new hospital, at the place below"),
        ...Object.fromEntries(fit.map(({ id, name }) => [id, name])),
      }}
      {...bound}
    />
  );
}
