import type { Injury } from "../domain/care";
import { t } from "../i18n";
import { regionWords } from "../ui/careWords";

type Region = Injury["region"];
type Box = readonly [x: number, y: number, width: number, height: number];
/** What is drawn, and the larger box that a finger has to hit. */
type Part = { outline: string; box: Box };

const [WIDTH, HEIGHT] = [160, 370];

const HEAD: Part = { outline: "M80 3c29 0 29 52 0 52s-29-52 0-52z", box: [30, 0, 100, 52] };
const NECK: Part = { outline: "M69 55q11 7 22 0v18l20 17H49l20-17z", box: [30, 52, 100, 42] };
const CHEST: Part = { outline: "M47 93h66l-3 54H50z", box: [50, 94, 60, 54] };
const ABDOMEN: Part = { outline: "M50 150h60q-4 25 0 49H50q4-24 0-49z", box: [50, 148, 60, 52] };
const BACK: Part = { outline: "M47 93h66q-7 70-3 106H50q4-36-3-106z", box: [50, 94, 60, 106] };
const PELVIS: Part = { outline: "M50 202h60l5 32-35 17-35-17z", box: [50, 200, 60, 52] };
const WEST_ARM: Part = {
  outline: "M44 93q-17 3-20 25L7 225c-3 22 17 24 20 3l20-88z",
  box: [0, 94, 50, 158],
};
const EAST_ARM: Part = {
  outline: "M116 93q17 3 20 25l17 107c3 22-17 24-20 3l-20-88z",
  box: [110, 94, 50, 158],
};
const WEST_LEG: Part = {
  outline: "M45 237l33 16-6 107q0 7-8 7H46q-6-5 5-15z",
  box: [10, 252, 70, 118],
};
const EAST_LEG: Part = {
  outline: "M115 237l-33 16 6 107q0 7 8 7h18q6-5-5-15z",
  box: [80, 252, 70, 118],
};

/** Seen from the front, the victim's right is on the screen's left. */
const FRONT: [Region, Part][] = [
  ["head", HEAD],
  ["neck", NECK],
  ["chest", CHEST],
  ["abdomen", ABDOMEN],
  ["pelvis", PELVIS],
  ["right_arm", WEST_ARM],
  ["left_arm", EAST_ARM],
  ["right_leg", WEST_LEG],
  ["left_leg", EAST_LEG],
];
const BEHIND: [Region, Part][] = [
  ["head", HEAD],
  ["neck", NECK],
  ["back", BACK],
  ["pelvis", PELVIS],
  ["left_arm", WEST_ARM],
  ["right_arm", EAST_ARM],
  ["left_leg", WEST_LEG],
  ["right_leg", EAST_LEG],
];

interface Props {
  injuries: readonly Injury[];
  /** Without it the map is only to look at. */
  onRegion?: (region: Region) => void;
}

export function BodyMap(props: Props) {
  const [left, right] = [t("Left"), t("Right")];
  return (
    <div class="pair body-map">
      <Figure {...props} name={t("From the front")} parts={FRONT} sides={[right, left]} face />
      <Figure {...props} name={t("From behind")} parts={BEHIND} sides={[left, right]} />
    </div>
  );
}

function Figure({
  injuries,
  onRegion,
  ...view
}: Props & { name: string; parts: [Region, Part][]; sides: [string, string]; face?: boolean }) {
  const count = (region: Region) => injuries.filter((injury) => injury.region === region).length;
  return (
    <fieldset class="field">
      <legend>{view.name}</legend>
      <div class="figure">
        <svg viewBox={`0 0 ${WIDTH} ${HEIGHT}`} aria-hidden="true">
          {view.parts.map(([region, { outline }]) => (
            <path key={region} d={outline} data-hurt={count(region) > 0} />
          ))}
          <path class="feature" d={view.face ? "M72 24v3M88 24v3M74 40h12" : "M80 98v96"} />
          <text y="30">{view.sides[0]}</text>
          <text x={WIDTH} y="30" text-anchor="end">
            {view.sides[1]}
          </text>
        </svg>
        {view.parts.map(([region, { box }]) => (
          <button
            key={region}
            type="button"
            style={placed(box)}
            disabled={!onRegion}
            aria-label={
              count(region) > 0
                ? t("{region}, injuries: {count}", {
                    region: regionWords()[region],
                    count: count(region),
                  })
                : regionWords()[region]
            }
            onClick={() => onRegion?.(region)}
          >
            {count(region) > 0 && <span>{count(region)}</span>}
          </button>
        ))}
      </div>
    </fieldset>
  );
}

const placed = ([x, y, width, height]: Box) => ({
  left: `${(100 * x) / WIDTH}%`,
  top: `${(100 * y) / HEIGHT}%`,
  width: `${(100 * width) / WIDTH}%`,
  height: `${(100 * height) / HEIGHT}%`,
});
