import { Minus, Plus } from "lucide-preact";
import { BEDS, type Bed, type Hospital } from "../fleet/planning";
import { Specialities } from "../fleet/Specialities";
import { t } from "../i18n";
import { Button } from "../ui/Button";
import { CategoryLabel } from "../ui/Category";
import { Notice } from "../ui/Notice";
import { ago } from "../ui/time";
import { categoryWords } from "../ui/words";
import { useStatement } from "./useStatement";

const MOST_PLACES = 10_000;

export function Capacity(props: { hospital: Hospital }) {
  const { hospital, state, isUnsaved, problem } = useStatement(props.hospital);
  const offered = hospital.specialities;
  return (
    <section class="card stack" aria-label={t("Free places")}>
      <div class="row">
        <h2 class="grow">{t("Free places")}</h2>
        <p class="muted small">
          {isUnsaved ? t("Saving…") : t("Stated {ago}", { ago: ago(hospital.capacity_at) })}
        </p>
      </div>
      {problem && <Notice>{problem}</Notice>}
      {BEDS.map((bed) => (
        <Stepper
          key={bed}
          bed={bed}
          hospital={hospital}
          onCount={(count) => state({ capacity: { [bed]: count } })}
        />
      ))}
      <details>
        <summary>{t("Specialities: {count}", { count: offered.length })}</summary>
        <Specialities value={offered} onValue={(specialities) => state({ specialities })} />
      </details>
    </section>
  );
}

function Stepper(props: { bed: Bed; hospital: Hospital; onCount: (count: number) => void }) {
  const { bed, hospital, onCount } = props;
  // Below zero, more have arrived than it had room for.
  const count = Math.max(0, hospital.capacity[bed]);
  const category = categoryWords()[bed];
  return (
    <div class="stepper" data-repeats>
      <div>
        <CategoryLabel of={bed} />
        <p class={hospital.coming[bed] > count ? "attention" : "muted"}>
          {t("Coming: {count}", { count: hospital.coming[bed] })}
        </p>
      </div>
      <Button
        icon={Minus}
        label={t("One place less: {category}", { category })}
        disabled={count === 0}
        onPress={() => onCount(count - 1)}
      />
      <output aria-label={category}>{count}</output>
      <Button
        icon={Plus}
        label={t("One place more: {category}", { category })}
        disabled={count >= MOST_PLACES}
        onPress={() => onCount(count + 1)}
      />
    </div>
  );
}

export function Overload({ hospital: { capacity, coming, free } }: { hospital: Hospital }) {
  return (
    <>
      {BEDS.filter((bed) => free[bed] < 0 && coming[bed] > 0).map((bed) => (
        <Notice key={bed}>
          {t("{category}: {coming} coming, room for {room}.", {
            category: categoryWords()[bed],
            coming: coming[bed],
            room: Math.max(0, capacity[bed]),
          })}
        </Notice>
      ))}
    </>
  );
}
