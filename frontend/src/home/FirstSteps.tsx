import { Circle, CircleCheck } from "lucide-preact";
import { api, call } from "../api/client";
import { t } from "../i18n";
import { useLoaded } from "../ui/useLoaded";

async function progress() {
  const [{ accounts }, { hospitals }, { vehicles }, { map }, { runs }] = await Promise.all([
    call(api.GET("/api/v1/accounts")),
    call(api.GET("/api/v1/hospitals")),
    call(api.GET("/api/v1/vehicles")),
    call(api.GET("/api/v1/map")),
    call(api.GET("/api/v1/tags/print-runs")),
  ]);
  return {
    accounts: accounts.some(({ role }) => role === "mec"),
    fleet: hospitals.length > 0 && vehicles.length > 0,
    map: map !== null,
    tags: runs.length > 0,
  };
}

/** What the administrator of a new server does next, ticked off by what the server holds. */
export function FirstSteps() {
  const done = useLoaded(progress).data;
  if (!done) return null;
  const steps: [href: string, text: string, isDone: boolean][] = [
    ["/accounts", t("Make accounts for commanders and officers"), done.accounts],
    ["/fleet", t("Register hospitals and vehicles"), done.fleet],
    ["/map", t("Import your district's map"), done.map],
    ["/tags", t("Print the first tags"), done.tags],
  ];
  return (
    <nav class="card first-steps" aria-label={t("Before the first incident")}>
      <h3>{t("Before the first incident")}</h3>
      <p class="muted">{t("None of this is needed to start triage.")}</p>
      {steps.map(([href, text, isDone]) => {
        const Icon = isDone ? CircleCheck : Circle;
        return (
          <a key={href} href={href} data-done={isDone}>
            <Icon role="img" aria-label={isDone ? t("Done") : t("To do")} />
            {text}
          </a>
        );
      })}
    </nav>
  );
}
