import { api, call } from "../api/client";
import type { Api } from "../api/types";
import { t } from "../i18n";
import { Checkbox, Choice, Form, Select, TextField } from "../ui/Form";
import { useFields } from "../ui/fields";
import { useLoaded } from "../ui/useLoaded";
import { FORMATS } from "./formats";

export function WebhookForm({ onAdded }: { onAdded: (made: Api["WebhookWithSecret"]) => void }) {
  const incidents = useLoaded(() => call(api.GET("/api/v1/incidents"))).data?.incidents ?? [];
  const { values, bind, edit } = useFields({
    name: "",
    url: "",
    format: "json" as keyof typeof FORMATS,
    identities: true,
    exercise: false,
    incident_id: "",
  });
  const fit = incidents.filter(({ exercise }) => exercise === values.exercise);
  const body = { ...values, incident_id: values.incident_id || null };
  return (
    <Form
      submit={t("Add")}
      onSubmit={() => call(api.POST("/api/v1/webhooks", { body })).then(onAdded)}
    >
      <TextField label={t("Name")} maxLength={80} required {...bind("name")} />
      <TextField
        label={t("Address")}
        placeholder="https://"
        inputMode="url"
        autocapitalize="none"
        maxLength={2000}
        required
        {...bind("url")}
      />
      {/^\s*http:/i.test(values.url) && (
        <p class="attention small">{t("With http:// anyone on the way can read the messages.")}</p>
      )}
      <Choice label={t("Format")} options={FORMATS} {...bind("format")} />
      <Checkbox label={t("With identities")} {...bind("identities")} />
      <Checkbox
        label={t("Only for exercises")}
        value={values.exercise}
        onValue={(exercise) => edit({ exercise, incident_id: "" })}
      />
      <Select
        label={t("Incident")}
        options={{
          "": values.exercise ? t("All exercises") : t("All real incidents"),
          ...Object.fromEntries(fit.map(({ id, name }) => [id, name])),
        }}
        {...bind("incident_id")}
      />
    </Form>
  );
}
