import { useSignal } from "@preact/signals";
import { Plus } from "lucide-preact";
import { api, call } from "../api/client";
import type { Api } from "../api/types";
import { t } from "../i18n";
import { Frame } from "../shell/Frame";
import { Gate } from "../shell/Gate";
import { Button } from "../ui/Button";
import { Dialog } from "../ui/Dialog";
import { Form, Select, TextField } from "../ui/Form";
import { useFields } from "../ui/fields";
import { Notice } from "../ui/Notice";
import { useLoaded } from "../ui/useLoaded";
import { accountRoleWords } from "../ui/words";
import { AccountCard } from "./AccountCard";
import { NewPassword, Username } from "./credentials";

export function AccountsPage() {
  return (
    <Gate to="ADMINS">
      <Frame title={t("Accounts")}>
        <Accounts />
      </Frame>
    </Gate>
  );
}

function Accounts() {
  const { data, error, reload } = useLoaded(() => call(api.GET("/api/v1/accounts")));
  const adding = useSignal(false);
  function close(): void {
    adding.value = false;
    reload();
  }
  return (
    <>
      <div class="row">
        <p class="grow muted">{t("Responders who join by code need no account.")}</p>
        <Button look="primary" icon={Plus} onPress={() => (adding.value = true)}>
          {t("Add an account")}
        </Button>
      </div>
      {error && <Notice>{error}</Notice>}
      {data?.accounts.map((account) => (
        <AccountCard key={account.id} account={account} onChanged={reload} />
      ))}
      {adding.value && <NewAccount onClose={close} />}
    </>
  );
}

function NewAccount({ onClose }: { onClose: () => void }) {
  const { values, bind } = useFields({
    username: "",
    name: "",
    role: "mer" as Api["NewAccount"]["role"],
    password: "",
  });
  async function add(): Promise<void> {
    const body = { ...values, name: values.name.trim() || null, password: values.password || null };
    await call(api.POST("/api/v1/accounts", { body }));
    onClose();
  }
  return (
    <Dialog title={t("Add an account")} onClose={onClose}>
      <Form submit={t("Add")} onSubmit={add}>
        <Username {...bind("username")} />
        <TextField label={t("Name or call sign")} maxLength={80} {...bind("name")} />
        <Select label={t("Role")} options={accountRoleWords()} {...bind("role")} />
        <NewPassword
          hint={t("At least 10 characters. Leave it empty for a program that uses a token.")}
          {...bind("password")}
        />
      </Form>
    </Dialog>
  );
}
