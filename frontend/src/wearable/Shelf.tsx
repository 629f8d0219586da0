import "./wearable.css";
import { type Signal, useSignal } from "@preact/signals";
import { SearchX } from "lucide-preact";
import type { ComponentChildren } from "preact";
import { normalise } from "../domain/tagIds";
import { t } from "../i18n";
import { useKeyboardScanner } from "../respond/keyboardScanner";
import { failure } from "../ui/action";
import { TextField } from "../ui/Form";
import { Empty } from "../ui/Notice";
import { usePaged } from "../ui/usePaged";
import { Battery } from "./Facts";
import type { Wearable } from "./state";
import { withReadiness } from "./stock";
import { TagDialog } from "./TagDialog";
import { readinessWords } from "./words";

type Readiness = Wearable["readiness"];

const NEEDS_A_HAND: Readiness[] = ["inbox", "faulty", "charge", "unheard", "spent"];
const LISTED: Readiness[] = [...NEEDS_A_HAND, "resetting", "in_use", "ready"];

/** Every tag, those that need a hand first. `children` stand beside them. */
export function Shelf(props: { tags: Wearable[]; isLive: boolean; children: ComponentChildren }) {
  const { tags, isLive } = props;
  const only = useSignal<Readiness | null>(null);
  const query = useSignal("");
  const openId = useSignal<string | null>(null);
  useKeyboardScanner((code) => {
    openId.value = normalise(code);
    const isKnown = tags.some(({ id }) => id === openId.value);
    failure.value = isKnown ? null : t("That is not one of this server's wearable tags.");
  });

  const wanted = normalise(query.value) ?? query.value.trim();
  const found = (only.value ? withReadiness(tags, only.value) : tags)
    .filter(({ id }) => id.includes(wanted))
    .sort((a, b) => rank(a) - rank(b) || (a.id < b.id ? -1 : 1));
  const [shown, more] = usePaged(found, 200);
  const open = tags.find(({ id }) => id === openId.value);
  return (
    <>
      <Counts tags={tags} only={only} />
      <div class="overview">
        <div class="stack">{props.children}</div>
        <section class="stack" aria-label={t("Wearable tags")}>
          <div class="row">
            <h2 class="grow">
              {t("{shown} of {total} tags", { shown: found.length, total: tags.length })}
            </h2>
            <TextField
              type="search"
              label={t("Search")}
              placeholder={t("Tag ID")}
              unlabelled
              maxLength={100}
              value={query.value}
              onValue={(text) => (query.value = text)}
            />
          </div>
          {found.length === 0 && (
            <Empty icon={SearchX}>
              <p>{t("No tag matches.")}</p>
            </Empty>
          )}
          <ul class="stock">
            {shown.map((tag) => (
              <Chip key={tag.id} tag={tag} openId={openId} />
            ))}
          </ul>
          {more}
        </section>
      </div>
      {open && <TagDialog tag={open} isLive={isLive} onClose={() => (openId.value = null)} />}
    </>
  );
}

const rank = (tag: Wearable) => LISTED.indexOf(tag.readiness);

function Counts({ tags, only }: { tags: Wearable[]; only: Signal<Readiness | null> }) {
  const words = Object.entries(readinessWords()) as [Readiness, string][];
  return (
    <section class="readiness" aria-label={t("Readiness")}>
      {words.map(([readiness, word]) => {
        const count = withReadiness(tags, readiness).length;
        return (
          <button
            key={readiness}
            type="button"
            class={count > 0 && NEEDS_A_HAND.includes(readiness) ? "card urgent" : "card"}
            aria-pressed={only.value === readiness}
            onClick={() => (only.value = only.value === readiness ? null : readiness)}
          >
            <strong class={count === 0 ? "muted" : undefined}>{count}</strong> {word}
          </button>
        );
      })}
    </section>
  );
}

function Chip({ tag, openId }: { tag: Wearable; openId: Signal<string | null> }) {
  const inUse = tag.readiness === "in_use";
  const trouble = inUse && (tag.removed ? t("Strap opened") : tag.silent && t("Silent"));
  const warns = trouble || NEEDS_A_HAND.includes(tag.readiness);
  return (
    <li>
      <button type="button" class="card" onClick={() => (openId.value = tag.id)}>
        <span class="tag-id">{tag.id}</span>
        <span class={warns ? "attention small" : "muted small"}>
          {trouble || readinessWords()[tag.readiness]}
        </span>
        <Battery of={tag} />
      </button>
    </li>
  );
}
