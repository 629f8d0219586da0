import { Ambulance, QrCode } from "lucide-preact";
import { CurrentPassword, Username } from "../accounts/credentials";
import { api, call } from "../api/client";
import { t } from "../i18n";
import { signedIn } from "../sync/session";
import { LinkButton } from "../ui/Button";
import { Form } from "../ui/Form";
import { useFields } from "../ui/fields";
import { useLoaded } from "../ui/useLoaded";

export async function signIn(body: { username: string; password: string }): Promise<void> {
  signedIn(await call(api.POST("/api/v1/session", { body })));
}

export function SignIn() {
  const { values, bind } = useFields({ username: "", password: "" });
  const setup = useLoaded(() => call(api.GET("/api/v1/setup"))).data;
  return (
    <>
      {setup?.is_needed && (
        <section class="card urgent stack">
          <h2>{t("This server has no administrator yet")}</h2>
          <p>{t("To make one, open the link that the server printed when it started.")}</p>
        </section>
      )}
      <section class="card stack">
        <h2>{t("Responding?")}</h2>
        <p>{t("You need no account. Scan the code on the commander's screen.")}</p>
        <LinkButton href="/join" icon={QrCode}>
          {t("Join an incident")}
        </LinkButton>
        <LinkButton href="/station" icon={Ambulance}>
          {t("Ambulance or hospital")}
        </LinkButton>
      </section>
      <section class="card stack">
        <h2>{t("With an account")}</h2>
        <Form submit={t("Sign in")} onSubmit={() => signIn(values)}>
          <Username {...bind("username")} />
          <CurrentPassword {...bind("password")} />
        </Form>
      </section>
    </>
  );
}
