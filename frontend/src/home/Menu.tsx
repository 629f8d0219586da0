import {
  Ambulance,
  HardDriveDownload,
  Hash,
  ListChecks,
  type LucideIcon,
  MapIcon,
  Printer,
  RadioTower,
  ServerCog,
  Users,
  Watch,
  Webhook,
} from "lucide-preact";
import { t } from "../i18n";
import { type Group, isAmong } from "../sync/session";

type Page = [href: string, text: string, icon: LucideIcon, to?: Group];

const groups = (): [heading: string, pages: Page[]][] => [
  [
    t("Preparation"),
    [
      ["/fleet", t("Hospitals and vehicles"), Ambulance, "OFFICERS"],
      ["/map", t("Map"), MapIcon, "ADMINS"],
      ["/tags", t("Print tags"), Printer, "OFFICERS"],
      ["/tags/wearable", t("Wearable tags"), Watch, "OFFICERS"],
      ["/protocols", t("Triage protocols"), ListChecks, "COMMANDERS"],
    ],
  ],
  [
    t("Other systems"),
    [
      ["/systems", t("Registered systems"), RadioTower, "OFFICERS"],
      ["/webhooks", t("Webhooks"), Webhook, "ADMINS"],
      ["/isan", "ISAN", Hash],
    ],
  ],
  [
    t("This server"),
    [
      ["/accounts", t("Accounts"), Users, "ADMINS"],
      ["/doctor", t("Server check"), ServerCog, "COMMANDERS"],
      ["/backup", t("Backup"), HardDriveDownload, "ADMINS"],
    ],
  ],
];

/** What is not needed under pressure, and so stays quieter than the incidents above it. */
export function Menu() {
  return (
    <div class="menu">
      {groups().map(([heading, pages]) => {
        const allowed = pages.filter(([, , , to]) => !to || isAmong(to));
        if (allowed.length === 0) return null;
        return (
          <nav key={heading} aria-label={heading}>
            <h2>{heading}</h2>
            {allowed.map(([href, text, Icon]) => (
              <a key={href} href={href}>
                <Icon />
                {text}
              </a>
            ))}
          </nav>
        );
      })}
    </div>
  );
}
