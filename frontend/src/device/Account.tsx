import { useSignal } from "@preact/signals";
import { LogOut } from "lucide-preact";
import { useLocation } from "preact-iso";
import { CurrentPassword, NewPassword } from "../accounts/credentials";
import { api, call } from "../api/client";
import type { Session } from "../api/types";
import { t } from "../i18n";
import { signOutAndClear } from "../sync/clearing";
import { Button } from "../ui/Button";
import { Form } from "../ui/Form";
import { useFields } from "../ui/fields";
import { roleWords } from "../ui/words";
import { LeftUnsaved } from "../victim/drafts";

export function Account({ me }: { me: Session }) {
  const { route } = useLocation();
  async function out(): Promise<void> {
    await signOutAndClear();
    route("/");
  }
  return (
    <section class="card stack">
      <h2>
        {me.name} <span class="muted">· {roleWords()[me.role]}</span>
      </h2>
      {!me.is_guest && <ChangePassword />}
      <LeftUnsaved />
      <Button icon={LogOut} onPress={out}>
        {t("Sign out")}
      </Button>
      <p class="muted small">{t("Signing out removes all victims' data from this device.")}</p>
    </section>
  );
}

function ChangePassword() {
  const { values, edits, bind, clear } = useFields({ current: "", password: "" });
  const changed = useSignal(false);
  async function change(): Promise<void> {
    await call(api.PUT("/api/v1/session/password", { body: values }));
    clear();
    changed.value = true;
  }
  const untouched = Object.keys(edits).length === 0;
  return (
    <details>
      <summary>{t("Change the password")}</summary>
      <Form
        submit={changed.value && untouched ? t("Saved") : t("Save")}
        disabled={untouched}
        onSubmit={change}
      >
        <CurrentPassword {...bind("current")} />
        <NewPassword required {...bind("password")} />
      </Form>
    </details>
  );
}
