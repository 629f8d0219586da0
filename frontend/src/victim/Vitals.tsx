import "./vitals.css";
import { ArrowDown, ArrowRight, ArrowUp, Plus } from "lucide-preact";
import { type Reading, seriesOf, VITALS, type Vital } from "../domain/vitals";
import { shown, t } from "../i18n";
import { unitWords } from "../ui/careWords";
import { Ago } from "../ui/time";
import { vitalWords } from "../ui/words";
import { useMomentary } from "./drafts";
import { enter } from "./JustSaved";
import { draftName } from "./leftovers";
import { mayRecord, type Subject } from "./subject";
import { type Typed, VitalsPad } from "./VitalsPad";

const READINGS_DRAWN = 12;

export function Vitals({ scene, tag }: Subject) {
  const { values, notice, edit, clear } = useMomentary<Typed & { active?: Vital }>(
    draftName({ scene, tag }, "vitals"),
    {},
  );
  const [history, family] = [scene.replica.history(tag), scene.replica.family(tag)];
  return (
    <section class="card stack vitals" aria-label={t("Vitals")}>
      <h3>{t("Vitals")}</h3>
      {notice}
      <ul>
        {VITALS.map((vital) => {
          const row = <Row vital={vital} series={seriesOf(vital, history, family)} />;
          return (
            <li key={vital}>
              {mayRecord(scene) ? (
                <button type="button" class="vital" onClick={() => edit({ active: vital })}>
                  {row}
                  <Plus />
                </button>
              ) : (
                <div class="vital">{row}</div>
              )}
            </li>
          );
        })}
      </ul>
      {values.active && (
        <VitalsPad
          tag={tag}
          typed={values}
          active={values.active}
          onEdit={edit}
          onClose={clear}
          onSave={(data) => enter({ scene, tag }, [{ kind: "measured", data }]).then(clear)}
        />
      )}
    </section>
  );
}

function Row({ vital, series }: { vital: Vital; series: Reading[] }) {
  const [latest, before] = [series.at(-1), series.at(-2)];
  return (
    <>
      <span class="vital-name">
        <strong>{vitalWords()[vital]}</strong>
        <span class="muted small">{latest ? <Ago at={latest.at} /> : t("Not measured")}</span>
      </span>
      <Curve series={series.slice(-READINGS_DRAWN)} />
      {latest && (
        <span class="vital-value">
          <span>
            <strong>{shown(latest.value)}</strong>{" "}
            <span class="muted small">{unitWords()[vital]}</span>
          </span>
          {before && <Change from={before.value} to={latest.value} />}
        </span>
      )}
    </>
  );
}

function Change({ from, to }: { from: number; to: number }) {
  const Arrow = to > from ? ArrowUp : to < from ? ArrowDown : ArrowRight;
  return (
    <span class="muted small">
      <Arrow size={14} strokeWidth={3} /> {t("was {value}", { value: from })}
    </span>
  );
}

/** To the scale of time, so that a sudden fall looks sudden. */
function Curve({ series }: { series: Reading[] }) {
  if (series.length < 2) return null;
  const xs = spread(series.map(({ at }) => Date.parse(at)));
  const ys = spread(series.map(({ value }) => -value));
  const points = xs.map((x, index) => `${4 + x * 56} ${4 + (ys[index] ?? 0) * 24}`);
  const label = t("Readings: {values}", { values: series.map(({ value }) => value).join(", ") });
  return (
    <svg class="vital-curve" viewBox="0 0 64 32" role="img" aria-label={label}>
      <path d={`M${points.join("L")}`} stroke-width="2" />
      <path d={points.map((point) => `M${point}h0`).join("")} stroke-width="6" />
    </svg>
  );
}

/** From 0 for the least to 1 for the greatest. */
function spread(numbers: number[]): number[] {
  const [low, high] = [Math.min(...numbers), Math.max(...numbers)];
  return numbers.map((number) => (low === high ? 0.5 : (number - low) / (high - low)));
}
