import { useLocation } from "preact-iso";
import { api, call } from "../api/client";
import { t } from "../i18n";
import { Frame } from "../shell/Frame";
import { signedIn } from "../sync/session";
import { Form } from "../ui/Form";
import { useFields } from "../ui/fields";
import { NewPassword, Username } from "./credentials";

export function SetupPage() {
  const { route } = useLocation();
  const { values, bind } = useFields({ username: "", password: "" });
  async function create(): Promise<void> {
    const body = { ...values, code: location.hash.slice(1) };
    signedIn(await call(api.POST("/api/v1/setup", { body })));
    route("/", true);
  }
  return (
    <Frame title="Larrey">
      <section class="card stack">
        <h2>{t("Make the first administrator")}</h2>
        <p>{t("This link works once. The account can do everything, and add others.")}</p>
        <Form submit={t("Create")} onSubmit={create}>
          <Username {...bind("username")} />
          <NewPassword required {...bind("password")} />
        </Form>
      </section>
    </Frame>
  );
}
