import { useSignal } from "@preact/signals";
import { useState } from "preact/hooks";
import { search } from "../domain/listing";
import { t } from "../i18n";
import { CategoryLabel } from "../ui/Category";
import type { Bound } from "../ui/Form";
import { usePaged } from "../ui/usePaged";
import { VictimSearch } from "../victim/VictimSearch";
import type { Desk } from "./desk";
import { waitText } from "./Waiting";

const FEW = 4;

/** Those who were chosen at first stand on top. A tick moves no row. */
export function VictimChoice(
  props: Bound<string[]> & Pick<Desk, "scene" | "waiting"> & { aboard?: string[] },
) {
  const { scene, waiting, value, onValue, aboard = [] } = props;
  const [first] = useState(value);
  const query = useSignal("");
  const [offered, more] = usePaged(
    search(waiting, query.value).filter(({ id }) => !first.includes(id)),
    FEW,
  );
  // Whoever is ticked stays in sight, whatever the search says.
  const tags = new Set([...first, ...offered.map(({ id }) => id), ...value]);
  const toggle = (tag: string) =>
    onValue(value.includes(tag) ? value.filter((other) => other !== tag) : [...value, tag]);
  return (
    <fieldset class="field">
      <legend>{t("Victims")}</legend>
      {waiting.length > FEW && <VictimSearch query={query} />}
      {tags.size === 0 && (
        <p class="muted">
          {query.value ? t("Nobody matches.") : t("Nobody is waiting for transport.")}
        </p>
      )}
      {[...tags].map((tag) => {
        const victim = scene.replica.victim(tag);
        return (
          <label key={tag} class="check">
            <input
              type="checkbox"
              checked={value.includes(tag)}
              disabled={aboard.includes(tag)}
              onChange={() => toggle(tag)}
            />
            <span class="lines">
              <span class="row">
                <CategoryLabel of={victim?.category ?? "white"} /> {tag}
              </span>
              <span class="muted small">
                {aboard.includes(tag) ? t("Aboard") : victim && waitText(victim)}
              </span>
            </span>
          </label>
        );
      })}
      {more}
    </fieldset>
  );
}
