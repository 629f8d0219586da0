import { api, call } from "../api/client";
import type { Api } from "../api/types";
import { t } from "../i18n";
import { Form, Select } from "../ui/Form";
import { useFields } from "../ui/fields";
import { Notice } from "../ui/Notice";
import { useLoaded } from "../ui/useLoaded";
import { nameOf } from "./words";

const ROUTE = "/api/v1/accounts/{account_id}/station";

/** Where an account with the role `hospital` or `crew` works. */
export function Posting({ account }: { account: Api["Account"] }) {
  const isCrew = account.role === "crew";
  const field = isCrew ? "vehicle_id" : "hospital_id";
  const params = { path: { account_id: account.id } };
  const { data, error, reload } = useLoaded(async () => ({
    present: (await call(api.GET(ROUTE, { params })))[field] ?? "",
    stations: isCrew
      ? (await call(api.GET("/api/v1/vehicles"))).vehicles
      : (await call(api.GET("/api/v1/hospitals"))).hospitals,
  }));
  const { values, bind } = useFields({ station: data?.present ?? "" });
  if (!data) return error ? <Notice>{error}</Notice> : null;

  const options = data.stations.map((station) => [
    station.id,
    station.exercise ? `${nameOf(station)} · ${t("Exercise")}` : nameOf(station),
  ]);
  const save = () =>
    call(api.PUT(ROUTE, { params, body: { [field]: values.station || null } })).then(reload);
  return (
    <Form submit={t("Save the station")} disabled={values.station === data.present} onSubmit={save}>
      <Select
        label={t("Station")}
        hint={t("The account sees the victims of this station, and no others.")}
        options={{ "": t("No station"), ...Object.fromEntries(options) }}
        {...bind("station")}
      />
    </Form>
  );
}
