import { useSignal } from "@preact/signals";
import { api, call } from "../api/client";
import type { Api } from "../api/types";
import { t } from "../i18n";
import { Form, TextArea } from "../ui/Form";
import { duration } from "../ui/time";

export function Comparing({ isan }: { isan: string }) {
  const other = useSignal("");
  const done = useSignal<{ b: string; found: Api["IsanComparison"] } | null>(null);
  async function compare(): Promise<void> {
    const b = other.value;
    // Alone first, so that a fault is named as it is for the first ISAN.
    await call(api.POST("/api/v1/isan/parse", { body: { isan: b } }));
    done.value = {
      b,
      found: await call(api.POST("/api/v1/isan/compare", { body: { a: isan, b } })),
    };
  }
  return (
    <section class="card stack" aria-label={t("The same event?")}>
      <h2>{t("The same event?")}</h2>
      <Form submit={t("Compare")} onSubmit={compare}>
        <TextArea
          label={t("Another ISAN")}
          maxLength={1000}
          value={other.value}
          onValue={(typed) => (other.value = typed)}
        />
      </Form>
      <div role="status">{done.value?.b === other.value && <Verdict {...done.value.found} />}</div>
    </section>
  );
}

function Verdict({ same_event, distance_m, seconds_apart }: Api["IsanComparison"]) {
  const time = duration(seconds_apart * 1000);
  if (distance_m === null) {
    return (
      <p>
        {t("{time} apart. An address is not on the map, so the distance is unknown.", { time })}
      </p>
    );
  }
  return (
    <>
      <h3>
        {same_event
          ? t("They may be the same event.")
          : t("Their times, places or altitudes do not fit together.")}
      </h3>
      <p>{t("{metres} m and {time} apart.", { metres: Math.round(distance_m), time })}</p>
    </>
  );
}
