import { Download } from "lucide-preact";
import { useEffect, useMemo } from "preact/hooks";
import { call, slowApi } from "../api/client";
import type { Api } from "../api/types";
import { t } from "../i18n";
import { Button } from "../ui/Button";
import { download } from "../ui/download";
import { Notice } from "../ui/Notice";
import { coordinates } from "../ui/position";
import { dateAndSecond } from "../ui/time";
import { useLoaded } from "../ui/useLoaded";
import { identifierWords, unplacedWords } from "./words";

const AN_HOUR_MS = 3_600_000;

export function Meaning({ isan, meaning }: { isan: string; meaning: Api["IsanMeaning"] }) {
  const { lat, lon, altitude_m, floor, altitude_uncertainty } = meaning;
  const point = lat === null || lon === null ? null : { lat, lon };
  const spread = altitude_uncertainty === null ? "" : ` ± ${altitude_uncertainty}`;
  const facts = [
    [t("Time"), `${dateAndSecond(meaning.time)} ± ${meaning.time_uncertainty_s}\u00a0s`],
    [t("Address"), meaning.address && asOnALetter(meaning.address)],
    [t("Position"), point && `${coordinates(point)} ± ${meaning.location_uncertainty_m}\u00a0m`],
    [t("Altitude"), altitude_m !== null && `${altitude_m}${spread}\u00a0m`],
    [t("Floor"), floor !== null && `${floor}${spread}`],
    [identifierWords()[meaning.identifier_kind], meaning.identifier],
  ];
  return (
    <section class="card stack isan-meaning" aria-label={t("Meaning")}>
      <dl>
        {facts.map(
          ([name, value]) =>
            value && (
              <div key={name}>
                <dt class="muted small">{name}</dt>
                <dd>{value}</dd>
              </div>
            ),
        )}
      </dl>
      {point ? <Drawn isan={isan} /> : <Notice>{unplacedWords()}</Notice>}
    </section>
  );
}

function asOnALetter(address: string): string {
  const [code, , region, town, district, street, premises, building, ...rest] = address.split("^");
  const lines = [premises, `${street} ${building}`, ...rest.slice(0, -1), district];
  return [...lines, `${code} ${town}`, region, rest.at(-1)].filter(Boolean).join(", ");
}

function Drawn({ isan }: { isan: string }) {
  const { data: jpeg, error } = useLoaded(
    () => call(slowApi.POST("/api/v1/isan/map", { body: { isan }, parseAs: "blob" })),
    AN_HOUR_MS,
  );
  const source = useMemo(() => jpeg && URL.createObjectURL(jpeg), [jpeg]);
  useEffect(() => () => source && URL.revokeObjectURL(source), [source]);
  if (!jpeg) return error ? <Notice>{error}</Notice> : <div class="isan-map" aria-busy="true" />;
  return (
    <>
      <img class="isan-map" src={source} alt={t("The place and its uncertainty on a map")} />
      <Button icon={Download} onPress={() => download(jpeg, "isan.jpg")}>
        {t("Save the picture")}
      </Button>
    </>
  );
}
