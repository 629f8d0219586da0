import "./shell.css";
import { Compass, X } from "lucide-preact";
import { LocationProvider, lazy, Route, Router } from "preact-iso";
import { AccountsPage } from "../accounts/AccountsPage";
import { SetupPage } from "../accounts/SetupPage";
import { Command } from "../command/Command";
import { DemoPage } from "../demo/DemoPage";
import { DevicePage } from "../device/DevicePage";
import { FleetPage } from "../fleet/FleetPage";
import { ProtocolsPage } from "../guided/ProtocolsPage";
import { HomePage } from "../home/HomePage";
import { JoinPage } from "../home/JoinPage";
import { t } from "../i18n";
import { Respond } from "../respond/Respond";
import { StationPage } from "../station/StationPage";
import { TagsPage } from "../tags/TagsPage";
import { failure } from "../ui/action";
import { Button, LinkButton } from "../ui/Button";
import { Empty } from "../ui/Notice";
import { InventoryPage } from "../wearable/Inventory";
import { Frame } from "./Frame";
import { Safeguard } from "./Safeguard";

const AlertsPage = lazy(() => import("../alerts/AlertsPage").then((page) => page.AlertsPage));
const SystemsPage = lazy(() => import("../alerts/SystemsPage").then((page) => page.SystemsPage));
const CrewPage = lazy(() => import("../crew/CrewPage").then((page) => page.CrewPage));
const HospitalPage = lazy(() =>
  import("../hospital/HospitalPage").then((page) => page.HospitalPage),
);

/** larrey/urls.py serves this page at each of these paths. */
export function App() {
  return (
    <LocationProvider scope={/^\/(?!api|trust)/}>
      <Safeguard>
        <Router>
          <Route path="/" component={HomePage} />
          <Route path="/join" component={JoinPage} />
          <Route path="/setup" component={SetupPage} />
          <Route path="/accounts" component={AccountsPage} />
          <Route path="/fleet" component={FleetPage} />
          <Route path="/alerts" component={AlertsPage} />
          <Route path="/systems" component={SystemsPage} />
          <Route path="/protocols" component={ProtocolsPage} />
          <Route path="/tags" component={TagsPage} />
          <Route path="/tags/wearable" component={InventoryPage} />
          <Route path="/demo" component={DemoPage} />
          <Route path="/device" component={DevicePage} />
          <Route path="/respond/:incident/:screen?/:tag?/:part?" component={Respond} />
          <Route path="/command/:incident/:screen?/:tag?/:part?" component={Command} />
          <Route path="/station" component={StationPage} />
          <Route path="/crew/:vehicle" component={CrewPage} />
          <Route path="/hospital/:hospital" component={HospitalPage} />
          <Route default component={Lost} />
        </Router>
      </Safeguard>
      <Failure />
    </LocationProvider>
  );
}

function Lost() {
  return (
    <Frame title="Larrey">
      <Empty icon={Compass}>
        <p>{t("There is no such page.")}</p>
        <LinkButton href="/">{t("Start page")}</LinkButton>
      </Empty>
    </Frame>
  );
}

function dismiss(): void {
  failure.value = null;
}

function Failure() {
  if (!failure.value) return null;
  // A popover, or an open dialog would cover it.
  return (
    <div class="notice failure" role="alert" popover="manual" ref={(box) => box?.showPopover?.()}>
      <p class="grow">{failure.value}</p>
      <Button look="quiet" icon={X} label={t("Dismiss")} onPress={dismiss} />
    </div>
  );
}
