import { t } from "../i18n";
import { isAmong } from "../sync/session";
import { LinkButton } from "../ui/Button";
import { Confirm } from "../ui/Confirm";
import { Dialog } from "../ui/Dialog";
import { Errands } from "./Errands";
import { Facts } from "./Facts";
import type { Wearable } from "./state";
import { reset, retire } from "./stock";
import { readinessWords } from "./words";

export function TagDialog(props: { tag: Wearable; isLive: boolean; onClose: () => void }) {
  const { tag, isLive } = props;
  return (
    <Dialog title={tag.id} onClose={props.onClose}>
      <p>
        <span class="badge">{readinessWords()[tag.readiness]}</span>
      </p>
      {tag.readiness === "resetting" && (
        <p class="muted">{t("It is reset as soon as a gateway reaches it.")}</p>
      )}
      <Facts wearable={tag} isLive={isLive} />
      <Errands wearable={tag} isLive={isLive} />
      <div class="choices">
        {tag.readiness === "in_use" && (
          <LinkButton href={`/command/${tag.incident_id}/victims/${tag.id}`}>
            {t("Open its victim")}
          </LinkButton>
        )}
        <Reset tag={tag} />
        {isAmong("COMMANDERS") && (
          <Confirm
            text={t("Retire")}
            question={t("Retire {tag}?", { tag: tag.id })}
            consequence={t(
              "For a tag that is lost or broken. The server ignores it from now on. What it recorded stays.",
            )}
            onConfirm={() => retire(tag)}
          />
        )}
      </div>
    </Dialog>
  );
}

export function Reset({ tag }: { tag: Wearable }) {
  if (!tag.resettable || tag.readiness === "resetting" || tag.readiness === "ready") return null;
  return (
    <Confirm
      text={t("Reset")}
      question={t("Reset {tag}?", { tag: tag.id })}
      consequence={
        tag.readiness === "inbox"
          ? t("What was chosen on it is discarded. Make sure that nobody is wearing it.")
          : t("The LED turns white and the sensor is unlinked. The victim's record stays.")
      }
      onConfirm={() => reset(tag)}
    />
  );
}
