import "./shell.css";
import { Compass, X } from "lucide-preact";
import { LocationProvider, Route, Router } from "preact-iso";
import { touring } from "../demo/touring";
import { DevicePage } from "../device/DevicePage";
import { HomePage } from "../home/HomePage";
import { JoinPage } from "../home/JoinPage";
import { t } from "../i18n";
import { Respond } from "../respond/Respond";
import { StationPage } from "../station/StationPage";
import { failure } from "../ui/action";
import { Button, LinkButton } from "../ui/Button";
import { Empty } from "../ui/Notice";
import { Frame } from "./Frame";
import { later } from "./later";
import { Safeguard } from "./Safeguard";

/** larrey/urls.py serves this page at each of these paths. */
export function App() {
  return (
    <LocationProvider scope={/^\/(?!api|trust)/}>
      <Safeguard>
        <Router>
          <Route path="/" component={HomePage} />
          <Route path="/join" component={JoinPage} />
          <Route path="/setup" component={later("SetupPage")} />
          <Route path="/accounts" component={later("AccountsPage")} />
          <Route path="/backup" component={later("BackupPage")} />
          <Route path="/fleet" component={later("FleetPage")} />
          <Route path="/map" component={later("MapImportPage")} />
          <Route path="/alerts" component={later("AlertsPage")} />
          <Route path="/systems" component={later("SystemsPage")} />
          <Route path="/webhooks" component={later("WebhooksPage")} />
          <Route path="/uplink" component={later("JoinHeadquartersPage")} />
          <Route path="/isan" component={later("IsanPage")} />
          <Route path="/protocols" component={later("ProtocolsPage")} />
          <Route path="/tags" component={later("TagsPage")} />
          <Route path="/tags/wearable" component={later("InventoryPage")} />
          <Route path="/demo" component={later("DemoPage")} />
          <Route path="/doctor" component={later("DoctorPage")} />
          <Route path="/device" component={DevicePage} />
          <Route path="/respond/:incident/:screen?/:tag?/:part?" component={Respond} />
          <Route path="/command/:incident/:screen?/:tag?/:part?" component={later("Command")} />
          <Route path="/station" component={StationPage} />
          <Route path="/crew/:vehicle" component={later("CrewPage")} />
          <Route path="/hospital/:hospital" component={later("HospitalPage")} />
          <Route default component={Lost} />
        </Router>
      </Safeguard>
      <Tour />
      <Failure />
    </LocationProvider>
  );
}

function Tour() {
  const Commentary = later("Commentary");
  return touring.value ? <Commentary /> : null;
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
