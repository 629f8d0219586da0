import { t } from "../i18n";

export type Position = { lat: number; lon: number };

/** A responder walks from victim to victim, so an old or vague fix would mislead. */
const FRESH_MS = 20_000;
const ACCURATE_M = 100;

let latest: { fix: GeolocationPosition; at: number } | undefined;

/** To a tenth of a metre. */
export const rounded = ({ lat, lon }: Position): Position => ({
  lat: Number(lat.toFixed(6)),
  lon: Number(lon.toFixed(6)),
});

const positionOf = ({ coords }: GeolocationPosition): Position =>
  rounded({ lat: coords.latitude, lon: coords.longitude });

/** Keeps a fix at hand, so that a triage never waits for one. Gives the way to stop. */
export function followPosition(): () => void {
  const watch = navigator.geolocation.watchPosition(
    (fix) => {
      latest = { fix, at: performance.now() };
    },
    () => {},
    { enableHighAccuracy: true },
  );
  return () => navigator.geolocation.clearWatch(watch);
}

export function positionAtHand(): Position | null {
  if (!latest || performance.now() - latest.at > FRESH_MS) return null;
  return latest.fix.coords.accuracy <= ACCURATE_M ? positionOf(latest.fix) : null;
}

export async function findPosition(): Promise<Position> {
  return (
    positionAtHand() ??
    new Promise((resolve, reject) =>
      navigator.geolocation.getCurrentPosition(
        (fix) => resolve(positionOf(fix)),
        (error) => {
          const denied = error.code === error.PERMISSION_DENIED;
          reject(
            new Error(
              denied
                ? t("Location is switched off for this site in the browser's settings.")
                : t("This device has no position yet. Try again under open sky."),
            ),
          );
        },
        { enableHighAccuracy: true, timeout: 15_000, maximumAge: FRESH_MS },
      ),
    )
  );
}

export const coordinates = ({ lat, lon }: Position): string =>
  `${lat.toFixed(5)}, ${lon.toFixed(5)}`;
