import { Inbox as InboxIcon } from "lucide-preact";
import { t } from "../i18n";
import type { Scene } from "../sync/scene";
import { Button, LinkButton } from "../ui/Button";
import { CategoryLabel } from "../ui/Category";
import { Notice } from "../ui/Notice";
import { Ago } from "../ui/time";
import { usePaged } from "../ui/usePaged";
import type { Wearable } from "./state";
import { takeIn, useStock, withReadiness } from "./stock";
import { Reset } from "./TagDialog";

const headline = (count: number) => t("Tags pressed, and in no incident: {count}", { count });

/** Each may be a victim whom no count includes. */
export function InboxNotice({ scene }: { scene: Scene }) {
  const count = withReadiness(useStock().rows?.tags ?? [], "inbox").length;
  if (count === 0 || scene.info.value?.closed_at) return null;
  const show = <LinkButton href={`/command/${scene.id}/tags`}>{t("Show them")}</LinkButton>;
  return (
    <Notice action={show}>
      <strong>{headline(count)}</strong>
    </Notice>
  );
}

export function Inbox({ tags, incident }: { tags: Wearable[]; incident?: string }) {
  const [shown, more] = usePaged(tags, 20);
  if (tags.length === 0) return null;
  return (
    <section class="card urgent stack" aria-label={t("Inbox")}>
      <h2 class="row attention inbox-heading">
        <InboxIcon />
        {headline(tags.length)}
      </h2>
      <p>
        {incident
          ? t("Each may be on a victim whom nobody has scanned, and who is not counted yet.")
          : t("To take them in, go to the Wearables screen of an open incident.")}
      </p>
      <ul class="divided">
        {shown.map((tag) => (
          <li key={tag.id} class="row">
            <div class="row grow inbox-tag">
              <span class="tag-id">{tag.id}</span>
              {tag.led && <CategoryLabel of={tag.led} />}
              {tag.pressed_at && <Ago at={tag.pressed_at} />}
            </div>
            {incident && (
              <Button look="primary" onPress={() => takeIn(tag, incident)}>
                {t("Take into this incident")}
              </Button>
            )}
            <Reset tag={tag} />
          </li>
        ))}
      </ul>
      {more}
    </section>
  );
}
