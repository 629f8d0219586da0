import { t } from "../i18n";
import { type Bound, TextField } from "../ui/Form";

export function Username(bound: Bound<string>) {
  return (
    <TextField
      label={t("Username")}
      autocomplete="username"
      autocapitalize="none"
      maxLength={80}
      required
      {...bound}
    />
  );
}

export function CurrentPassword(bound: Bound<string>) {
  return (
    <TextField
      label={t("Password")}
      type="password"
      autocomplete="current-password"
      maxLength={200}
      required
      {...bound}
    />
  );
}

export function NewPassword(props: Bound<string> & { required?: boolean; hint?: string }) {
  return (
    <TextField
      label={t("New password")}
      hint={t("At least 10 characters.")}
      type="password"
      autocomplete="new-password"
      minLength={10}
      maxLength={200}
      {...props}
    />
  );
}
