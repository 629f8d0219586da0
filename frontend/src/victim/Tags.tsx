import "./tags.css";
import { useSignal } from "@preact/signals";
import { Link2, Unlink } from "lucide-preact";
import type { Statement } from "../domain/events";
import type { Victim } from "../domain/fold";
import { isLeftBlank, type Link, linksOf, supposing } from "../domain/links";
import { retractionsOf } from "../domain/undoing";
import { t } from "../i18n";
import { withdraw } from "../sync/record";
import { Button } from "../ui/Button";
import { CategoryLabel } from "../ui/Category";
import { Dialog } from "../ui/Dialog";
import { Form } from "../ui/Form";
import { Notice } from "../ui/Notice";
import { ConflictBadge } from "./Glance";
import { enter } from "./JustSaved";
import { OtherTag } from "./OtherTag";
import { Overruled } from "./Overruled";
import { Particulars } from "./Particulars";
import { Picture } from "./Picture";
import type { Subject } from "./subject";

/** Replacing a lost tag and merging a duplicate are one thing: a second tag joins the victim. */
export function Tags(subject: Subject) {
  const { scene, tag } = subject;
  const victim = scene.replica.victim(tag);
  const links = victim ? linksOf(victim, scene.replica.family(tag)) : [];
  const step = useSignal<"choosing" | { other: string } | { link: Link } | null>(null);
  const close = () => (step.value = null);
  const at = step.value;
  return (
    <section class="card stack" aria-label={t("Tags")}>
      <h3>{t("Tags")}</h3>
      {links.map((link) => (
        <div key={link[0].id} class="row">
          <p class="grow tag-id">
            {link[0].victim} = {link[0].data.tag}
          </p>
          <Button icon={Unlink} onPress={() => (step.value = { link })}>
            {t("Part")}
          </Button>
        </div>
      ))}
      <Button icon={Link2} onPress={() => (step.value = "choosing")}>
        {t("Replace the tag or merge")}
      </Button>
      {at === "choosing" ? (
        <OtherTag {...subject} onTag={(other) => (step.value = { other })} onClose={close} />
      ) : at && "other" in at ? (
        <Joining {...subject} other={at.other} onClose={close} />
      ) : (
        at && <Parting {...subject} link={at.link} onClose={close} />
      )}
    </section>
  );
}

function Joining({ scene, tag, other, onClose }: Subject & { other: string; onClose: () => void }) {
  const [mine, theirs] = [tag, other].map((one) => {
    const victim = scene.replica.victim(one);
    return victim?.withdrawn ? undefined : victim;
  });
  // From the tag that has a record. From a blank one, parting would leave an empty victim behind.
  const [kept, added] = mine ? [mine.id, other] : [theirs?.id ?? other, tag];
  const link: Statement[] = [{ kind: "linked", data: { tag: added } }];
  const events = [...scene.replica.family(tag), ...scene.replica.family(other)];
  const merged = mine && theirs && supposing(events, kept, link)(kept);
  return (
    <Dialog title={merged ? t("Is this one person?") : t("Replace the tag")} onClose={onClose}>
      <Form
        submit={merged ? t("Merge them") : t("Use the new tag")}
        disabled={!mine && !theirs}
        onSubmit={() => enter({ scene, tag: kept }, link).then(onClose)}
      >
        {merged && <Overruled sides={[mine, theirs]} merged={merged} />}
        <div class="pair side-by-side">
          <Side tag={tag} victim={mine} />
          <Side tag={other} victim={theirs} />
        </div>
        {merged && (
          <p class="row">
            {t("Once merged:")} <CategoryLabel of={merged.category} />
            {merged.conflict && <ConflictBadge />}
          </p>
        )}
        {mine || theirs ? (
          <p class="muted">{t("Both tags will open one record. They can be parted again.")}</p>
        ) : (
          <Notice>{t("Neither tag has a record on this device. Triage the victim first.")}</Notice>
        )}
      </Form>
    </Dialog>
  );
}

function Parting({ scene, link, onClose }: Subject & { link: Link; onClose: () => void }) {
  const [{ victim: tag, data }] = link;
  const retractions = retractionsOf(link.map(({ id }) => id));
  const family = scene.replica.family(tag);
  const after = supposing(family, tag, retractions);
  const blank = [tag, data.tag].filter((one) => isLeftBlank(after(one), family, link));
  const side = (one: string) => (
    <Side tag={one} victim={blank.includes(one) ? undefined : after(one)} />
  );

  async function part(): Promise<void> {
    for (const one of blank) await withdraw(scene, one);
    // A retraction cannot be retracted, so this is undone by a new link.
    const opposite: Statement[] = [{ kind: "linked", data }];
    await enter({ scene, tag }, retractions, { opposite, words: t("The tags are parted") });
    onClose();
  }
  return (
    <Dialog title={t("Part these tags?")} onClose={onClose}>
      <Form submit={t("Part them")} onSubmit={part}>
        {after(tag)?.tags.includes(data.tag) ? (
          <Notice>{t("They are also joined through another tag. Part that one too.")}</Notice>
        ) : (
          <div class="pair side-by-side">
            {side(tag)}
            {side(data.tag)}
          </div>
        )}
        <p class="muted">{t("Each entry stays with the tag under which it was recorded.")}</p>
      </Form>
    </Dialog>
  );
}

function Side({ tag, victim }: { tag: string; victim: Victim | undefined }) {
  const photo = victim?.images.at(-1);
  return (
    <section class="card stack" aria-label={tag}>
      <p class="tag-id">{tag}</p>
      {victim ? (
        <>
          <CategoryLabel of={victim.category} />
          {photo && <Picture id={photo} />}
          <Particulars victim={victim} withCare />
        </>
      ) : (
        <p class="muted">{t("No record on this device")}</p>
      )}
    </section>
  );
}
