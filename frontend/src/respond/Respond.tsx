import "./respond.css";
import { Bell, LayoutDashboard, List, MapIcon, ScanLine, Smartphone } from "lucide-preact";
import { useEffect } from "preact/hooks";
import { useLocation } from "preact-iso";
import { OwnAlarmCount, OwnAlarms } from "../alarms/OwnAlarms";
import { isFrame } from "../domain/handover";
import { normalise } from "../domain/tagIds";
import { joinCodeIn } from "../home/JoinPage";
import { t } from "../i18n";
import { ResponderMap } from "../map/ResponderMap";
import { useKeptMap } from "../map/useKeptMap";
import { Frame, type Tab } from "../shell/Frame";
import { Gate, InIncident, type Place } from "../shell/Gate";
import type { Scene } from "../sync/scene";
import { isAmong } from "../sync/session";
import { failure } from "../ui/action";
import { followPosition } from "../ui/position";
import { readScan, registerIfWearable } from "../wearable/pairing";
import { BatchScreen } from "./BatchScreen";
import { useKeyboardScanner } from "./keyboardScanner";
import { ListScreen } from "./ListScreen";
import { receive } from "./Receiving";
import { ScanScreen } from "./ScanScreen";
import { VictimScreen } from "./VictimScreen";

export function Respond(place: Place) {
  return (
    <Gate to="RESPONDERS">
      <InIncident id={place.incident} atWork>
        {(scene) => <Screens key={scene.id} scene={scene} place={place} />}
      </InIncident>
    </Gate>
  );
}

function Screens({ scene, place }: { scene: Scene; place: Place }) {
  const { route } = useLocation();
  const home = `/respond/${scene.id}`;
  const tag = place.screen === "victims" ? normalise(place.tag ?? "") : null;

  function open(code: string): void {
    if (isFrame(code)) {
      if (place.screen) route(home);
      return void receive(scene, code);
    }
    const [scanned, joinCode] = [readScan(scene, code), joinCodeIn(code)];
    failure.value = scanned || joinCode ? null : t("That code is not a tag.");
    if (scanned) {
      navigator.vibrate?.(40);
      route(`${home}/victims/${scanned}`);
      void registerIfWearable(scene, code);
    } else if (joinCode) route(`/join#${joinCode}`);
  }
  useKeyboardScanner(open);
  useEffect(followPosition, []);
  useKeptMap(scene.info.value);

  const dock: Tab[] = [
    { href: home, text: t("Scan"), icon: ScanLine, current: !place.screen },
    {
      href: `${home}/victims`,
      text: t("Victims"),
      icon: List,
      current: place.screen === "victims",
    },
    { href: `${home}/map`, text: t("Map"), icon: MapIcon, current: place.screen === "map" },
    {
      href: `${home}/alarms`,
      text: t("Alarms"),
      icon: Bell,
      current: place.screen === "alarms",
      mark: <OwnAlarmCount scene={scene} />,
    },
    isAmong("OFFICERS")
      ? { href: `/command/${scene.id}`, text: t("Dashboard"), icon: LayoutDashboard }
      : { href: "/device", text: t("This device"), icon: Smartphone },
  ];
  return (
    <Frame title={scene.info.value?.name ?? ""} incident={scene.info.value} dock={dock}>
      {tag ? (
        <VictimScreen key={tag} scene={scene} tag={tag} part={place.part} />
      ) : place.screen === "alarms" ? (
        <OwnAlarms scene={scene} />
      ) : place.screen === "map" ? (
        <ResponderMap scene={scene} />
      ) : place.screen === "batch" ? (
        <BatchScreen scene={scene} />
      ) : place.screen ? (
        <ListScreen scene={scene} />
      ) : (
        <ScanScreen scene={scene} onCode={open} />
      )}
    </Frame>
  );
}
