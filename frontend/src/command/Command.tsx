import "./command.css";
import { LayoutDashboard, ScanLine, ScrollText, Settings, Users } from "lucide-preact";
import { normalise } from "../domain/tagIds";
import { t } from "../i18n";
import { Frame, type Tab } from "../shell/Frame";
import { Gate, InIncident, type Place } from "../shell/Gate";
import type { Scene } from "../sync/scene";
import { isAmong } from "../sync/session";
import { AccessLog } from "./AccessLog";
import { IncidentScreen } from "./IncidentScreen";
import { Overview } from "./Overview";
import { TeamScreen } from "./TeamScreen";
import { VictimPage } from "./VictimPage";

export function Command(place: Place) {
  return (
    <Gate to="READERS">
      <InIncident id={place.incident}>
        {(scene) => <Screens key={scene.id} scene={scene} place={place} />}
      </InIncident>
    </Gate>
  );
}

function Screens({ scene, place }: { scene: Scene; place: Place }) {
  const home = `/command/${scene.id}`;
  const tag = place.screen === "victims" ? normalise(place.tag ?? "") : null;
  const screens = [
    { name: "", text: t("Overview"), icon: LayoutDashboard, View: Overview },
    ...(isAmong("OFFICERS")
      ? [
          { name: "team", text: t("Team"), icon: Users, View: TeamScreen },
          { name: "incident", text: t("Incident"), icon: Settings, View: IncidentScreen },
        ]
      : []),
    ...(isAmong("COMMANDERS")
      ? [{ name: "access", text: t("Access log"), icon: ScrollText, View: AccessLog }]
      : []),
  ];
  const View = screens.find(({ name }) => name === place.screen)?.View ?? Overview;
  const tabs: Tab[] = screens.map((screen) => ({
    href: screen.name ? `${home}/${screen.name}` : home,
    text: screen.text,
    icon: screen.icon,
    current: screen.View === View && !tag,
  }));
  if (isAmong("RESPONDERS")) {
    tabs.push({ href: `/respond/${scene.id}`, text: t("Triage"), icon: ScanLine });
  }
  return (
    <Frame title={scene.info.value?.name ?? ""} incident={scene.info.value} tabs={tabs} wide>
      {tag ? <VictimPage key={tag} scene={scene} tag={tag} /> : <View scene={scene} />}
    </Frame>
  );
}
