import type { Signal } from "@preact/signals";
import { t } from "../i18n";
import { TextField } from "../ui/Form";

export function VictimSearch({ query }: { query: Signal<string> }) {
  return (
    <TextField
      type="search"
      label={t("Search")}
      placeholder={t("ID, name or zone")}
      unlabelled
      maxLength={100}
      value={query.value}
      onValue={(text) => (query.value = text)}
    />
  );
}
