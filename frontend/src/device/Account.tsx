import { useSignal } from "@preact/signals";
import { LogOut } from "lucide-preact";
import { useLocation } from "preact-iso";
import { CurrentPassword, NewPassword } from "../accounts/credentials";
import { api, call } from "../api/client";
import type { Session } from "../api/types";
import { t } from "../i18n";
import { MaybeOnlyCopy, signOutAndClear } from "../sync/clearing";
import { Button } from "../ui/Button";
import { Confirm } from "../ui/Confirm";
import { Dialog } from "../ui/Dialog";
import { Form } from "../ui/Form";
import { useFields } from "../ui/fields";
import { roleWords } from "../ui/words";
import { LeftUnsaved } from "../victim/drafts";
import { leftovers } from "../victim/leftovers";

export function Account({ me }: { me: Session }) {
  const { route } = useLocation();
  const doubting = useSignal(false);
  async function out(options = {}): Promise<void> {
    try {
      await signOutAndClear(options);
      route("/");
    } catch (error) {
      if (!(error instanceof MaybeOnlyCopy)) throw error;
      doubting.value = true;
    }
  }
  return (
    <section class="card stack">
      <h2>
        {me.name} <span class="muted">· {roleWords()[me.role]}</span>
      </h2>
      {!me.is_guest && <ChangePassword />}
      <LeftUnsaved />
      {leftovers().length > 0 ? (
        <Confirm
          text={t("Sign out")}
          question={t("Erase what was not saved?")}
          consequence={leftovers()
            .map(({ tag, text }) => `${tag}: ${text}`)
            .join("; ")}
          onConfirm={out}
        />
      ) : (
        <Button icon={LogOut} onPress={out}>
          {t("Sign out")}
        </Button>
      )}
      <p class="muted small">{t("Signing out removes all victims' data from this device.")}</p>
      {doubting.value && (
        <Dialog title={t("This may be the only copy")} onClose={() => (doubting.value = false)}>
          <Form submit={t("Erase it and sign out")} onSubmit={() => out({ regardless: true })}>
            <p>
              {t(
                "The server cannot confirm that it has what this device holds. If the laptop was replaced, save a file for the commander first.",
              )}
            </p>
          </Form>
        </Dialog>
      )}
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
