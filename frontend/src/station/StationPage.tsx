import { useLocation } from "preact-iso";
import { api, call } from "../api/client";
import { t } from "../i18n";
import { Camera } from "../respond/Camera";
import { Frame } from "../shell/Frame";
import { db, transact } from "../sync/db";
import { waitingDeeds } from "../sync/deeds";
import { leave } from "../sync/scene";
import { expired, session, signedIn } from "../sync/session";
import { notePosting, ownPage } from "../sync/station";
import { Form, TextField } from "../ui/Form";
import { useFields } from "../ui/fields";
import { Notice } from "../ui/Notice";

/** The code in a scanned address. It follows a #, so that no server's log holds it. */
function codeIn(address: string): string {
  return /^https?:\/\/[^/]+\/station#(\w{12})$/.exec(address)?.[1] ?? "";
}

export async function signInAtStation(code: string): Promise<void> {
  // A crew or a hospital may not send a responder's events, so they would be stranded here.
  if (await transact("r", () => db.outbox.filter(({ state }) => state !== "sent").count())) {
    throw new Error(t("This device holds unsent triage entries. They have to be sent first."));
  }
  const joined = await call(api.POST("/api/v1/station", { body: { code } }));
  leave();
  signedIn(joined.session);
  notePosting(joined.station);
}

export function StationPage() {
  const { route } = useLocation();
  const { values, bind, edit } = useFields({ code: codeIn(location.href) });
  const count = waitingDeeds.value.length;
  async function enter(): Promise<void> {
    await signInAtStation(values.code);
    route(ownPage() ?? "/", true);
  }
  return (
    <Frame title={t("Ambulance or hospital")}>
      {count > 0 && (
        <Notice>
          {t(
            "Entries waiting: {count}. Use a code for the same vehicle or hospital to send them.",
            {
              count,
            },
          )}
        </Notice>
      )}
      {!values.code && (
        <Camera
          hint={t("Point at the code on the commander's screen")}
          onCode={(text) => edit({ code: codeIn(text) })}
        />
      )}
      <section class="card">
        <Form submit={t("Sign in")} onSubmit={enter}>
          <TextField
            label={t("Code")}
            hint={t("Command has one for each vehicle and each hospital.")}
            autocapitalize="characters"
            maxLength={24}
            required
            {...bind("code")}
          />
          {session.value && !expired.value && (
            <p>{t("It takes the place of the sign-in of {name}.", { name: session.value.name })}</p>
          )}
        </Form>
      </section>
    </Frame>
  );
}
