import { useSignal } from "@preact/signals";
import { t } from "../i18n";
import { Button } from "./Button";

const PAGE = 100;

/** The start of a long list, and the button that shows more. Thousands of rows would stall. */
export function usePaged<T>(
  items: readonly T[],
  page = PAGE,
  first = (count: number) => items.slice(0, count),
) {
  const limit = useSignal(page);
  const hidden = items.length - limit.value;
  const more = hidden > 0 && (
    <Button onPress={() => (limit.value += PAGE)}>{t("Show more ({hidden})", { hidden })}</Button>
  );
  return [first(limit.value), more] as const;
}
