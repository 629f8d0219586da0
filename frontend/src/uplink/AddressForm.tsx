import { Check, FileKey } from "lucide-preact";
import type { Api } from "../api/types";
import { t } from "../i18n";
import { FileButton } from "../ui/Button";
import { Form, TextField } from "../ui/Form";
import { useFields } from "../ui/fields";

const MOST_CERTIFICATE_BYTES = 32_768;

export function AddressForm(props: {
  url?: string;
  submit: string;
  onSubmit: (address: Api["Address"]) => Promise<unknown>;
}) {
  const blank = { url: props.url ?? "", token: "", authority: "", fileName: "" };
  const { values, bind, edit } = useFields(blank);
  const { url, token, authority, fileName } = values;
  return (
    <Form
      submit={props.submit}
      onSubmit={() => props.onSubmit({ url, token, authority: authority || null })}
    >
      <TextField
        label={t("Address of headquarters")}
        placeholder="https://"
        inputMode="url"
        autocapitalize="none"
        maxLength={300}
        required
        {...bind("url")}
      />
      <TextField
        label={t("Token")}
        hint={t("Headquarters makes it under Accounts, for the role “Uplink of a scene”.")}
        type="password"
        maxLength={500}
        required
        {...bind("token")}
      />
      <div class="field">
        <FileButton
          icon={fileName ? Check : FileKey}
          accept=".crt,.pem"
          onFile={async (file) =>
            edit({
              authority: await file.slice(0, MOST_CERTIFICATE_BYTES).text(),
              fileName: file.name,
            })
          }
        >
          {fileName || t("Choose its certificate")}
        </FileButton>
        <p class="muted small">
          {t("Only if headquarters makes its own: the file larrey-ca.crt.")}
        </p>
      </div>
    </Form>
  );
}
