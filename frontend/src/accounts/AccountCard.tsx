import { useSignal } from "@preact/signals";
import { api, call } from "../api/client";
import type { Api } from "../api/types";
import { Posting } from "../fleet/Posting";
import { t } from "../i18n";
import { Confirm } from "../ui/Confirm";
import { Checkbox, Form, Select, TextField } from "../ui/Form";
import { useFields } from "../ui/fields";
import { dateAndTime } from "../ui/time";
import { accountRoleWords, roleWords } from "../ui/words";
import { NewPassword } from "./credentials";

type Props = { account: Api["Account"]; onChanged: () => void };

export function AccountCard({ account, onChanged }: Props) {
  const { name, role, is_active } = account;
  const { edits, bind, clear } = useFields({ name, role, is_active, password: "" });
  async function save(): Promise<void> {
    const params = { path: { account_id: account.id } };
    const body = { ...edits, password: edits.password || null };
    await call(api.PATCH("/api/v1/accounts/{account_id}", { params, body }));
    clear();
    onChanged();
  }
  return (
    <details class="card">
      <summary>
        {account.username} <span class="muted">· {roleWords()[role]}</span>{" "}
        {!is_active && <span class="badge">{t("No access")}</span>}
      </summary>
      <div class="stack">
        <Form submit={t("Save")} disabled={Object.keys(edits).length === 0} onSubmit={save}>
          <TextField label={t("Name or call sign")} maxLength={80} required {...bind("name")} />
          <Select label={t("Role")} options={accountRoleWords()} {...bind("role")} />
          <NewPassword {...bind("password")} />
          <Checkbox label={t("May sign in")} {...bind("is_active")} />
        </Form>
        {(role === "crew" || role === "hospital") && <Posting key={role} account={account} />}
        <Tokens account={account} onChanged={onChanged} />
      </div>
    </details>
  );
}

function Tokens({ account, onChanged }: Props) {
  const { values, bind, clear } = useFields({ label: "" });
  const secret = useSignal<string | null>(null);
  async function issue(): Promise<void> {
    const request = { params: { path: { account_id: account.id } }, body: values };
    secret.value = (await call(api.POST("/api/v1/accounts/{account_id}/tokens", request))).token;
    clear();
    onChanged();
  }
  const revoke = (token_id: string) =>
    call(api.DELETE("/api/v1/tokens/{token_id}", { params: { path: { token_id } } })).then(
      onChanged,
    );
  return (
    <>
      <h2>{t("Tokens and sign-ins")}</h2>
      <ul class="divided">
        {account.tokens.map((token) => {
          const name = token.in_browser ? t("Browser") : token.label;
          return (
            <li key={token.id} class="row">
              <p class="grow">
                {name} <span class="muted">· {dateAndTime(token.created_at)}</span>
              </p>
              <Confirm
                text={t("Revoke")}
                question={t("Revoke {name}?", { name })}
                consequence={t("Whatever uses it loses access at once.")}
                onConfirm={() => revoke(token.id)}
              />
            </li>
          );
        })}
      </ul>
      {secret.value && (
        <div class="card urgent stack" role="status">
          <p>{t("Copy this token now. It cannot be shown again.")}</p>
          <code class="secret">{secret.value}</code>
        </div>
      )}
      <Form submit={t("Issue an API token")} onSubmit={issue}>
        <TextField label={t("What the token is for")} maxLength={80} required {...bind("label")} />
      </Form>
    </>
  );
}
