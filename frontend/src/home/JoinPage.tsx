import { useLocation } from "preact-iso";
import { api, call } from "../api/client";
import { t } from "../i18n";
import { Camera } from "../respond/Camera";
import { Frame } from "../shell/Frame";
import { keepIncident } from "../sync/journal";
import { session, signedIn } from "../sync/session";
import { Form, TextField } from "../ui/Form";
import { useFields } from "../ui/fields";

/** The code in a scanned join address. It follows a #, so that no server's log holds it. */
export function joinCodeIn(address: string): string | undefined {
  return /^https?:\/\/[^/]+\/join#(\w{10})$/.exec(address)?.[1];
}

/** Gives the incident's id. */
export async function join(body: { code: string; call_sign: string }): Promise<string> {
  const joined = await call(api.POST("/api/v1/join", { body }));
  signedIn(joined.session);
  await keepIncident(joined.incident);
  return joined.incident.id;
}

export function JoinPage() {
  const { route } = useLocation();
  const { values, bind, edit } = useFields({
    code: joinCodeIn(location.href) ?? "",
    call_sign: session.value?.name ?? "",
  });
  return (
    <Frame title={t("Join an incident")}>
      {!values.code && (
        <Camera
          hint={t("Point at the code on the commander's screen")}
          onCode={(text) => edit({ code: joinCodeIn(text) ?? "" })}
        />
      )}
      <section class="card">
        <Form
          submit={t("Join")}
          onSubmit={async () => route(`/respond/${await join(values)}`, true)}
        >
          <TextField
            label={t("Call sign")}
            hint={t("It stands beside everything that you record.")}
            maxLength={80}
            required
            {...bind("call_sign")}
          />
          <TextField
            label={t("Join code")}
            autocapitalize="characters"
            maxLength={20}
            required
            {...bind("code")}
          />
        </Form>
      </section>
    </Frame>
  );
}
