import { ChevronUp, Ellipsis, House, type LucideIcon } from "lucide-preact";
import type { ComponentChildren } from "preact";
import { useEffect, useState } from "preact/hooks";
import { AlertBanner } from "../alerts/AlertBanner";
import type { Incident } from "../api/types";
import { StorageBanner } from "../doctor/StorageBanner";
import { t } from "../i18n";
import { Notices } from "./Notices";
import { Status } from "./Status";

export interface Tab {
  href: string;
  text: string;
  icon: LucideIcon;
  current?: boolean;
  /** Beside the icon, such as a count. */
  mark?: ComponentChildren;
  /** The heading under which it waits behind "More". Without one, it is in the row. */
  group?: string;
}

interface Props {
  title: string;
  incident?: Partial<Incident> | null;
  wide?: boolean;
  /** Under the bar. */
  tabs?: Tab[];
  /** At the bottom, in reach of a thumb. */
  dock?: Tab[];
  children: ComponentChildren;
}

/** What is around every screen: where you are, and the true state of the link. */
export function Frame({ title, incident, wide, tabs, dock, children }: Props) {
  useEffect(() => {
    document.title = title === "Larrey" ? title : `${title} · Larrey`;
  }, [title]);
  return (
    <>
      <header class="top">
        <div class="bar">
          <a href="/" class="button quiet" aria-label={t("Start page")}>
            <House />
          </a>
          <h1>{title}</h1>
          <Status />
        </div>
        {incident?.exercise && <p class="ribbon exercise">{t("Exercise: no real casualties")}</p>}
        {incident?.closed_at && (
          <p class="ribbon">
            {incident.anonymised_at
              ? t("Closed and anonymised. Ages are rounded down.")
              : t("This incident is closed")}
          </p>
        )}
        <StorageBanner />
        <AlertBanner incident={incident} />
      </header>
      {tabs && <Tabs tabs={tabs} label={t("Sections")} />}
      <main class={wide ? "page wide" : "page"}>
        <Notices />
        {children}
      </main>
      {dock && <Tabs tabs={dock} label={t("Sections")} look="dock" />}
    </>
  );
}

export function Tabs({
  tabs,
  label,
  look,
}: {
  tabs: Tab[];
  label: string;
  look?: "dock" | "parts";
}) {
  const [isUnfolded, setUnfolded] = useState(false);
  const groups = [...new Set(tabs.flatMap(({ group }) => group ?? []))];
  const folds = groups.length > 0;
  const link = ({ href, text, icon: Icon, current, mark }: Tab) => (
    <a
      key={href}
      href={href}
      aria-current={current ? "page" : undefined}
      onClick={() => setUnfolded(false)}
    >
      <Icon />
      {text}
      {mark}
    </a>
  );
  return (
    <nav
      class={`tabs ${look ?? ""}`}
      aria-label={label}
      data-folded={folds ? !isUnfolded : undefined}
    >
      {tabs.filter(({ group, current }) => !group || current).map(link)}
      {folds && (
        <>
          <button type="button" aria-expanded={isUnfolded} onClick={() => setUnfolded(!isUnfolded)}>
            {isUnfolded ? <ChevronUp /> : <Ellipsis />}
            {isUnfolded ? t("Less") : t("More")}
          </button>
          <div class="more" hidden={!isUnfolded}>
            {groups.map((group) => (
              <div key={group}>
                <h2>{group}</h2>
                {tabs.filter((tab) => tab.group === group).map(link)}
              </div>
            ))}
          </div>
        </>
      )}
    </nav>
  );
}
