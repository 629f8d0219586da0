import "./isan.css";
import { useSignal } from "@preact/signals";
import { Hash } from "lucide-preact";
import { api, call } from "../api/client";
import type { Api } from "../api/types";
import { t } from "../i18n";
import { Frame } from "../shell/Frame";
import { Gate } from "../shell/Gate";
import { Form, TextArea } from "../ui/Form";
import { Empty } from "../ui/Notice";
import { Comparing } from "./Comparing";
import { Converting } from "./Converting";
import { Generating } from "./Generating";
import { Meaning } from "./Meaning";

export function IsanPage() {
  return (
    <Gate to="SIGNED_IN">
      <Frame title="ISAN" wide>
        <Services />
      </Frame>
    </Gate>
  );
}

function Services() {
  const text = useSignal("");
  /** A new one starts the form afresh, without the error of what was typed before. */
  const made = useSignal("");
  const read = useSignal<{ isan: string; meaning: Api["IsanMeaning"] } | null>(null);
  async function show(isan: string): Promise<void> {
    text.value = isan;
    read.value = { isan, meaning: await call(api.POST("/api/v1/isan/parse", { body: { isan } })) };
  }
  function showMade(isan: string): Promise<void> {
    made.value = isan;
    return show(isan);
  }
  // What was read of another text must not stand beside this one.
  const shown = read.value?.isan === text.value ? read.value : null;
  return (
    <div class="isan-page">
      <div class="stack">
        <section class="card">
          <Form key={made.value} submit={t("Show")} onSubmit={() => show(text.value)}>
            <TextArea
              label="ISAN"
              maxLength={1000}
              value={text.value}
              onValue={(typed) => (text.value = typed)}
            />
          </Form>
        </section>
        <Generating onMade={showMade} />
      </div>
      {shown ? (
        <>
          <Meaning key={shown.isan} {...shown} />
          <div key={`more ${shown.isan}`} class="stack">
            <Converting isan={shown.isan} isAddress={shown.meaning.address !== null} />
            <Comparing isan={shown.isan} />
          </div>
        </>
      ) : (
        <Empty icon={Hash}>
          <p>
            {t(
              "An ISAN says when and where an accident happened. Paste one, or make one, to see it on the map.",
            )}
          </p>
        </Empty>
      )}
    </div>
  );
}
