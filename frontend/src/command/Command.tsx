import "./command.css";
import "./charts.css";
import "./wall.css";
import {
  Ambulance,
  ArrowDownUp,
  History,
  LayoutDashboard,
  MapIcon,
  MapPin,
  Monitor,
  Radio,
  SatelliteDish,
  ScanLine,
  ScrollText,
  Settings,
  UserRoundSearch,
  Users,
  Watch,
} from "lucide-preact";
import type { ComponentType } from "preact";
import { useDemoTab } from "../demo/useDemoTab";
import { normalise } from "../domain/tagIds";
import { ExchangeScreen } from "../exchange/ExchangeScreen";
import { TransportScreen } from "../fleet/TransportScreen";
import { t } from "../i18n";
import { MapScreen } from "../map/MapScreen";
import { Frame, type Tab } from "../shell/Frame";
import { Gate, InIncident, type Place } from "../shell/Gate";
import type { Scene } from "../sync/scene";
import { type Group, isAmong } from "../sync/session";
import { UplinkScreen } from "../uplink/UplinkScreen";
import { Inventory } from "../wearable/Inventory";
import { AccessLog } from "./AccessLog";
import { EnquiryScreen } from "./EnquiryScreen";
import { IncidentScreen } from "./IncidentScreen";
import { MethaneScreen } from "./MethaneScreen";
import { Overview } from "./Overview";
import { ReplayScreen } from "./ReplayScreen";
import { TeamScreen } from "./TeamScreen";
import { VictimPage } from "./VictimPage";
import { WallScreen } from "./WallScreen";
import { ZonesScreen } from "./ZonesScreen";

export function Command(place: Place) {
  return (
    <Gate to="READERS">
      <InIncident id={place.incident}>
        {(scene) => <Screens key={scene.id} scene={scene} place={place} />}
      </InIncident>
    </Gate>
  );
}

interface Screen extends Pick<Tab, "text" | "icon" | "group"> {
  name: string;
  View: ComponentType<{ scene: Scene }>;
  to?: Group;
}

function Screens({ scene, place }: { scene: Scene; place: Place }) {
  const home = `/command/${scene.id}`;
  const tag = place.screen === "victims" ? normalise(place.tag ?? "") : null;
  const under = (group: string, screens: Screen[]) => screens.map((one) => ({ ...one, group }));
  const listed: Screen[] = [
    { name: "", text: t("Overview"), icon: LayoutDashboard, View: Overview },
    {
      name: "transport",
      text: t("Transport"),
      icon: Ambulance,
      View: TransportScreen,
      to: "OVERSEERS",
    },
    { name: "map", text: t("Map"), icon: MapIcon, View: MapScreen },
    { name: "methane", text: "METHANE", icon: Radio, View: MethaneScreen },
    { name: "team", text: t("Team"), icon: Users, View: TeamScreen, to: "OFFICERS" },
    ...under(t("At the scene"), [
      { name: "zones", text: t("Zones"), icon: MapPin, View: ZonesScreen, to: "OFFICERS" },
      { name: "tags", text: t("Wearables"), icon: Watch, View: Inventory, to: "OFFICERS" },
      { name: "wall", text: t("Wall"), icon: Monitor, View: WallScreen },
    ]),
    ...under(t("With others"), [
      { name: "enquiry", text: t("Relatives"), icon: UserRoundSearch, View: EnquiryScreen },
      { name: "exchange", text: t("Exchange"), icon: ArrowDownUp, View: ExchangeScreen },
      {
        name: "uplink",
        text: t("Uplink"),
        icon: SatelliteDish,
        View: UplinkScreen,
        to: "OFFICERS",
      },
    ]),
    ...under(t("Settings and records"), [
      {
        name: "incident",
        text: t("Incident"),
        icon: Settings,
        View: IncidentScreen,
        to: "OVERSEERS",
      },
      { name: "replay", text: t("Replay"), icon: History, View: ReplayScreen },
      {
        name: "access",
        text: t("Access log"),
        icon: ScrollText,
        View: AccessLog,
        to: "COMMANDERS",
      },
    ]),
  ];
  // An anonymised incident would erase a zone as it arrives.
  const hasZones = !scene.info.value?.anonymised_at;
  const screens = listed.filter(
    ({ to, View }) => (!to || isAmong(to)) && (hasZones || View !== ZonesScreen),
  );
  const View = screens.find(({ name }) => name === place.screen)?.View ?? Overview;
  const tabs: Tab[] = screens.map((screen) => ({
    href: screen.name ? `${home}/${screen.name}` : home,
    text: screen.text,
    icon: screen.icon,
    group: screen.group,
    current: screen.View === View && !tag,
  }));
  if (isAmong("RESPONDERS")) {
    tabs.push({ href: `/respond/${scene.id}`, text: t("Triage"), icon: ScanLine });
  }
  const demoTab = useDemoTab(scene.id);
  if (demoTab) tabs.push(demoTab);
  return (
    <Frame
      title={scene.info.value?.name ?? ""}
      incident={scene.info.value}
      tabs={View === WallScreen ? undefined : tabs}
      wide
    >
      {tag ? <VictimPage key={tag} scene={scene} tag={tag} /> : <View scene={scene} />}
    </Frame>
  );
}
