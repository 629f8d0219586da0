import { LayoutDashboard, Play, ScanLine, Watch } from "lucide-preact";
import { useLocation } from "preact-iso";
import type { Api } from "../api/types";
import { StationEntries } from "../demo/StationEntries";
import { touring } from "../demo/touring";
import { t } from "../i18n";
import { Button, LinkButton } from "../ui/Button";
import { join } from "./JoinPage";
import { signIn } from "./SignIn";

export function DemoEntry({ demo }: { demo: Api["DemoEntry"] }) {
  const { route } = useLocation();
  async function command(): Promise<void> {
    await signIn({ username: demo.username, password: demo.password });
    route(`/command/${demo.incident_id}`);
  }
  async function tour(): Promise<void> {
    await signIn({ username: demo.username, password: demo.password });
    touring.value = demo.incident_id;
  }
  async function respond(): Promise<void> {
    route(`/respond/${await join({ code: demo.join_code ?? "-", call_sign: t("Visitor") })}`);
  }
  return (
    <section class="card stack">
      <p class="ribbon exercise">{t("Exercise: no real casualties")}</p>
      <h2>{t("A train has struck a coach, and the first teams are triaging")}</h2>
      <p>
        {t("Three cars ran into the wreck, and their automatic alerts opened the incident.")}{" "}
        {t(
          "Every casualty is invented, and the exercise plays by itself. Watch it, or take a role.",
        )}
      </p>
      <div class="entries">
        <Button look="primary" icon={Play} onPress={tour}>
          {t("Watch the whole chain in two minutes")}
        </Button>
      </div>
      <div class="entries">
        <Button icon={LayoutDashboard} onPress={command}>
          {t("Enter as commander")}
        </Button>
        <Button icon={ScanLine} onPress={respond}>
          {t("Enter as responder")}
        </Button>
        <StationEntries />
      </div>
      <LinkButton href="/demo" icon={Watch}>
        {t("Try the scenarios and the virtual tags")}
      </LinkButton>
    </section>
  );
}
