import { Clapperboard } from "lucide-preact";
import { api, call } from "../api/client";
import { t } from "../i18n";
import type { Tab } from "../shell/Frame";
import { useLoaded } from "../ui/useLoaded";

const HOUR_MS = 3_600_000;

/** The way to the scenarios and the virtual tags, if this is the demo's incident. */
export function useDemoTab(incident: string): Tab | null {
  const demo = useLoaded(() => call(api.GET("/api/v1/site")), HOUR_MS).data?.demo;
  if (demo?.incident_id !== incident) return null;
  return { href: "/demo", text: t("Demo"), icon: Clapperboard };
}
