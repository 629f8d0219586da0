import { Ambulance, QrCode } from "lucide-preact";
import { CurrentPassword, Username } from "../accounts/credentials";
import { api, call } from "../api/client";
import { t } from "../i18n";
import { signedIn } from "../sync/session";
import { LinkButton } from "../ui/Button";
import { Form } from "../ui/Form";
import { useFields } from "../ui/fields";

export async function signIn(body: { username: string; password: string }): Promise<void> {
  signedIn(await call(api.POST("/api/v1/session", { body })));
}

export function SignIn() {
  const { values, bind } = useFields({ username: "", password: "" });
  return (
    <>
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
