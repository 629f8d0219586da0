import { useSignal } from "@preact/signals";
import { Copy } from "lucide-preact";
import { api, call } from "../api/client";
import type { Api } from "../api/types";
import { t } from "../i18n";
import { Button } from "../ui/Button";
import { Form, Select } from "../ui/Form";
import { useFields } from "../ui/fields";
import { Notice } from "../ui/Notice";
import { locationWords, timeWords, unplacedWords } from "./words";

export function Converting({ isan, isAddress }: { isan: string; isAddress: boolean }) {
  const { values, bind } = useFields({
    time: "iso_basic" as keyof ReturnType<typeof timeWords>,
    location: "degrees" as keyof ReturnType<typeof locationWords>,
  });
  const done = useSignal<{ of: typeof values; result: Api["IsanResult"] } | null>(null);
  async function convert(): Promise<void> {
    const body: Api["IsanConversion"] = {
      isan,
      time_format: values.time,
      time_uncertainty_format: values.time === "iso_extended" ? "extended" : "basic",
      // Left to the server, an address that it cannot place stays, and the rest is converted.
      location_format: values.location === "degrees" ? null : values.location,
    };
    done.value = { of: values, result: await call(api.POST("/api/v1/isan/convert", { body })) };
  }
  const { address, ...points } = locationWords();
  const locations = (isAddress ? { ...points, address } : points) as ReturnType<
    typeof locationWords
  >;
  const { of, result } = done.value ?? {};
  const isCurrent = of?.time === values.time && of.location === values.location;
  return (
    <section class="card stack" aria-label={t("Other formats")}>
      <h2>{t("Other formats")}</h2>
      <Form submit={t("Convert")} onSubmit={convert}>
        <Select label={t("Time")} options={timeWords()} {...bind("time")} />
        <Select label={t("Position")} options={locations} {...bind("location")} />
      </Form>
      {isCurrent && result && (
        <div class="row">
          <output class="secret grow isan-text">{result.isan}</output>
          <Button
            icon={Copy}
            label={t("Copy as text")}
            onPress={() => navigator.clipboard.writeText(result.isan)}
          />
        </div>
      )}
      {isCurrent && result?.note && <Notice>{unplacedWords()}</Notice>}
    </section>
  );
}
