import { BatteryLow, Footprints, type LucideIcon, Scissors, TrendingDown } from "lucide-preact";
import type { Api } from "../api/types";
import { t } from "../i18n";
import { Button } from "../ui/Button";
import { CategoryLabel } from "../ui/Category";
import { Casing } from "./Casing";
import { type Handling, handle } from "./handling";

/** In the order in which the tag's button steps through them. */
const CHOICES = ["red", "yellow", "green", "blue", "silver", "black"] as const;

export function VirtualTag({ tag, dashboard }: { tag: Api["DemoTag"]; dashboard: string | null }) {
  const toggle = (text: string, icon: LucideIcon, on: boolean, begin: Handling, end: Handling) => (
    <Button icon={icon} pressed={on} onPress={() => handle(tag.id, on ? end : begin)}>
      {text}
    </Button>
  );
  const { oximeter } = tag;
  return (
    <section class="card stack" aria-label={tag.id}>
      <div class="row">
        <h2 class="grow tag-id">
          {dashboard && tag.worn ? <a href={`${dashboard}/victims/${tag.id}`}>{tag.id}</a> : tag.id}
        </h2>
        <CategoryLabel of={tag.category} />
      </div>
      <Casing tag={tag} />
      <p class="small demo-hint" aria-live="polite">
        {tag.candidate && <CategoryLabel of={tag.candidate} />}
        <span class="muted">{hintFor(tag)}</span>
      </p>
      <fieldset class="field">
        <legend class="small">{t("Or have the button pressed for you")}</legend>
        <div class="demo-choices">
          {CHOICES.map((category) => (
            <Button key={category} onPress={() => handle(tag.id, category)}>
              <CategoryLabel of={category} />
            </Button>
          ))}
        </div>
      </fieldset>
      <fieldset class="field">
        <legend class="small">{t("Let something go wrong")}</legend>
        <div class="demo-choices">
          {toggle(t("Cut the strap"), Scissors, tag.strap_cut, "cut_strap", "close_strap")}
          {toggle(t("Drain the battery"), BatteryLow, tag.drained, "drain", "charge")}
          {toggle(t("Carry out of range"), Footprints, tag.away, "carry_away", "bring_back")}
        </div>
      </fieldset>
      {oximeter && (
        <div class="row">
          <p class="grow">
            {t("Oximeter: pulse {pulse}, SpO₂ {spo2}%", {
              pulse: oximeter.pulse,
              spo2: oximeter.spo2,
            })}
          </p>
          {toggle(t("Make worse"), TrendingDown, oximeter.worsening, "worsen", "recover")}
        </div>
      )}
    </section>
  );
}

function hintFor(tag: Api["DemoTag"]): string {
  if (tag.candidate === "black") return t("Tap for the next category. Hold for 4 s to confirm.");
  if (tag.candidate) return t("Tap for the next category. Hold for 1.5 s to confirm.");
  if (tag.away) return t("It keeps its presses. After a minute, the server calls it silent.");
  if (tag.strap_cut) return t("It beeps until it is silenced from the victim's record.");
  if (!tag.worn && tag.category === "white") {
    return t("A spare. Scan it as a responder, or hold its button for 2 s.");
  }
  return t("Hold the round button for 2 s to choose a category.");
}
