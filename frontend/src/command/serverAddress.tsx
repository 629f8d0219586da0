import { api, call } from "../api/client";
import { t } from "../i18n";
import { asOptions, Select } from "../ui/Form";
import { useFields } from "../ui/fields";
import { Notice } from "../ui/Notice";
import { useLoaded } from "../ui/useLoaded";

/** Where another device finds this server, and the choice of that if there are several. */
export function useServerAddress() {
  const announced = useLoaded(() => call(api.GET("/api/v1/site/addresses")), 10_000).data?.origins;
  const origins = reachableAt(announced ?? []);
  const { values, bind } = useFields({ origin: "" });
  const origin = origins.find((known) => known === values.origin) ?? origins[0] ?? location.origin;
  const choice = (
    <>
      {announced && origins.length === 0 && (
        <Notice>{t("This server listens on this computer only, so no tablet can join.")}</Notice>
      )}
      {origins.length > 1 && (
        <Select
          label={t("Address in the code")}
          hint={t("A name outlasts a change of network. Take a number if a tablet cannot find it.")}
          options={asOptions(origins)}
          {...bind("origin")}
          value={origin}
        />
      )}
    </>
  );
  const hasOwnCertificate = origin.startsWith("https:") && announced?.includes(origin);
  return { origin, choice, hasOwnCertificate };
}

/** This page's own address comes first where it is a name that the server does not know: a proxy's. */
function reachableAt(announced: string[]): string[] {
  const isLocal = /^(localhost|127\..*|\[::1\])$/.test(location.hostname);
  return isLocal || announced.includes(location.origin)
    ? announced
    : [location.origin, ...announced];
}
