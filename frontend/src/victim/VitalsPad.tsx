import { useSignal } from "@preact/signals";
import { ArrowRight, Delete } from "lucide-preact";
import { useLayoutEffect, useRef } from "preact/hooks";
import { doubted, RANGES, type Readings, readValue, VITALS, type Vital } from "../domain/vitals";
import { shown, t } from "../i18n";
import { Button } from "../ui/Button";
import { Dialog } from "../ui/Dialog";
import { Form } from "../ui/Form";
import { Notice } from "../ui/Notice";
import { vitalWords } from "../ui/words";
import { listed } from "./Said";

export type Typed = Partial<Record<Vital, string>>;

const MOST_CHARACTERS = 4;

interface Props {
  tag: string;
  typed: Typed;
  active: Vital;
  onEdit: (changes: Typed & { active?: Vital }) => void;
  onSave: (readings: Readings) => Promise<void>;
  onClose: () => void;
}

/** Keys of our own: the system's are small, and cover half the screen. A real keyboard works too. */
export function VitalsPad({ tag, typed, active, onEdit, onSave, onClose }: Props) {
  const questioned = useSignal<{ asTyped: string; values: string } | null>(null);
  const activeField = useRef<HTMLInputElement>(null);
  useLayoutEffect(() => activeField.current?.focus(), [active]);

  const text = typed[active] ?? "";
  const type = (changed: string) => onEdit({ [active]: changed.slice(0, MOST_CHARACTERS) });
  const decimalMark = shown(0.5).charAt(1);
  const filled = VITALS.filter((vital) => typed[vital]);
  const asTyped = VITALS.map((vital) => typed[vital]).join("|");
  const asking = questioned.value?.asTyped === asTyped && questioned.value;

  async function save(): Promise<void> {
    const readings: Readings = {};
    for (const vital of filled) {
      const value = readValue(vital, typed[vital] ?? "");
      if (value === null) {
        onEdit({ active: vital });
        const [low, high] = RANGES[vital].possible;
        const name = vitalWords()[vital];
        throw new Error(t("{name} must be a number from {low} to {high}.", { name, low, high }));
      }
      readings[vital] = value;
    }
    const unlikely = doubted(readings).map((vital) => [vital, readings[vital]]);
    if (asking || unlikely.length === 0) return onSave(readings);
    questioned.value = { asTyped, values: listed(vitalWords(), Object.fromEntries(unlikely)) };
  }

  return (
    <Dialog title={t("Readings of {tag}", { tag })} onClose={onClose}>
      <Form
        submit={asking ? t("Keep and save") : t("Save readings")}
        disabled={filled.length === 0}
        onSubmit={save}
      >
        <div class="vital-fields">
          {VITALS.map((vital) => (
            <label key={vital} data-active={vital === active}>
              <span>{vitalWords()[vital]}</span>
              <input
                ref={vital === active ? activeField : null}
                autofocus={vital === active}
                inputMode="none"
                autocomplete="off"
                maxLength={MOST_CHARACTERS}
                value={typed[vital] ?? ""}
                onFocus={() => onEdit({ active: vital })}
                onInput={(event) => onEdit({ [vital]: event.currentTarget.value })}
              />
            </label>
          ))}
        </div>
        <div class="keypad">
          <div class="digits" data-repeats>
            {[..."1234567890"].map((digit) => (
              <Button key={digit} onPress={() => type(text + digit)}>
                {digit}
              </Button>
            ))}
          </div>
          <Button icon={Delete} label={t("Delete")} onPress={() => type(text.slice(0, -1))} />
          {active === "temperature" ? (
            <Button label={t("Decimal point")} onPress={() => type(text + decimalMark)}>
              {decimalMark}
            </Button>
          ) : (
            <Button
              icon={ArrowRight}
              label={t("Next value")}
              onPress={() => onEdit({ active: VITALS[VITALS.indexOf(active) + 1] })}
            />
          )}
        </div>
        {asking && (
          <Notice>{t("Is this right? It is unusual: {values}", { values: asking.values })}</Notice>
        )}
      </Form>
    </Dialog>
  );
}
