import type { Victim } from "../domain/fold";
import { sorted } from "../domain/listing";
import type { Zone } from "../domain/logbook";
import { t } from "../i18n";
import { OUTLINES } from "../ui/Category";
import type { Position } from "../ui/position";

const METRES_PER_DEGREE = 111_320;
const [WIDTH, HEIGHT, SQUARE] = [800, 500, 50];
const METRES_PER_SQUARE = [10, 20, 50, 100, 200, 500];
const MOST_MARKS = 400;

interface Props {
  centre: Position;
  victims: readonly Victim[];
  zones: readonly Zone[];
  onPoint?: (position: Position) => void;
}

const isPlaced = <T extends Pick<Zone, "lat" | "lon">>(thing: T): thing is T & Position =>
  thing.lat !== null && thing.lon !== null;

/** Zones, and where victims were found, on a plain grid around the incident. North is up. */
export function ScenePlan({ centre, victims, zones, onPoint }: Props) {
  const eastward = METRES_PER_DEGREE * Math.cos((centre.lat * Math.PI) / 180);
  const metres = ({ lat, lon }: Position) =>
    [(lon - centre.lon) * eastward, (centre.lat - lat) * METRES_PER_DEGREE] as const;
  const placed = zones.filter(isPlaced);
  const urgent = sorted(victims.filter(isPlaced), { by: "category", descending: false })
    .slice(0, MOST_MARKS)
    .filter(isPlaced);

  const fits = (size: number, thing: Position) => {
    const [x, y] = metres(thing).map((m) => (Math.abs(m) / size + 0.6) * SQUARE);
    return (x ?? 0) <= WIDTH / 2 && (y ?? 0) <= HEIGHT / 2;
  };
  // What is kilometres away, a stray fix or a hospital, is left off the plan.
  const near = [...placed, ...urgent].filter((thing) => fits(500, thing));
  const size = METRES_PER_SQUARE.find((s) => near.every((thing) => fits(s, thing))) ?? 500;
  const scale = SQUARE / size;
  const at = (thing: Position) => `translate(${metres(thing).map((m) => m * scale)})`;

  function point({ currentTarget, clientX, clientY }: MouseEvent): void {
    const toPlan = (currentTarget as SVGSVGElement).getScreenCTM()?.inverse();
    const { x, y } = new DOMPoint(clientX, clientY).matrixTransform(toPlan);
    onPoint?.({
      lat: Number((centre.lat - y / scale / METRES_PER_DEGREE).toFixed(6)),
      lon: Number((centre.lon + x / scale / eastward).toFixed(6)),
    });
  }

  return (
    <figure class="plan">
      {/* biome-ignore lint/a11y/useKeyWithClickEvents: the form beside it takes coordinates */}
      <svg
        viewBox={`${-WIDTH / 2} ${-HEIGHT / 2} ${WIDTH} ${HEIGHT}`}
        class={onPoint && "pointable"}
        role="img"
        aria-label={t("Plan of the scene")}
        onClick={point}
      >
        <pattern id="squares" width={SQUARE} height={SQUARE} patternUnits="userSpaceOnUse">
          <path class="grid" d={`M0 0H${SQUARE}M0 0V${SQUARE}`} />
        </pattern>
        <rect x={-WIDTH / 2} y={-HEIGHT / 2} width={WIDTH} height={HEIGHT} fill="url(#squares)" />
        <path class="centre" d="M-14 0H14M0 -14V14" />
        {urgent.toReversed().map((victim) => (
          <path
            key={victim.id}
            class="shape"
            data-category={victim.category}
            d={OUTLINES[victim.category]}
            transform={`${at(victim)} scale(.75) translate(-12 -12)`}
          />
        ))}
        {placed.map((zone) => (
          <g key={zone.name} class="zone" transform={at(zone)}>
            <circle r={20} />
            <text y={7}>{victims.filter((victim) => victim.zone === zone.name).length}</text>
            <text y={42} class="name">
              {zone.name}
            </text>
          </g>
        ))}
      </svg>
      <figcaption class="muted small">
        {t("North is up, and a square is {size} m. Shapes show the last recorded positions.", {
          size,
        })}
      </figcaption>
    </figure>
  );
}
