/** The pages that a responder never opens. They are a script of their own: see later.tsx. */

export { AccountsPage } from "../accounts/AccountsPage";
export { SetupPage } from "../accounts/SetupPage";
export { AlertsPage } from "../alerts/AlertsPage";
export { SystemsPage } from "../alerts/SystemsPage";
export { BackupPage } from "../backups/BackupPage";
export { Command } from "../command/Command";
export { CrewPage } from "../crew/CrewPage";
export { Commentary } from "../demo/Commentary";
export { DemoPage } from "../demo/DemoPage";
export { DoctorPage } from "../doctor/DoctorPage";
export { FleetPage } from "../fleet/FleetPage";
export { ProtocolsPage } from "../guided/ProtocolsPage";
export { HospitalPage } from "../hospital/HospitalPage";
export { IsanPage } from "../isan/IsanPage";
export { MapImportPage } from "../map/MapImportPage";
export { TagsPage } from "../tags/TagsPage";
export { JoinHeadquartersPage } from "../uplink/JoinHeadquartersPage";
export { InventoryPage } from "../wearable/Inventory";
export { WebhooksPage } from "../webhooks/WebhooksPage";
