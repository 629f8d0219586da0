import { ClipboardList, History as HistoryIcon, Tag } from "lucide-preact";
import { useLocation } from "preact-iso";
import { t } from "../i18n";
import { Tabs } from "../shell/Frame";
import { useOpened } from "../sync/accessLog";
import type { Scene } from "../sync/scene";
import { Details } from "../victim/Details";
import { Heading } from "../victim/Heading";
import { History } from "../victim/History";
import { Photos } from "../victim/Photos";
import { Triage } from "../victim/Triage";
import { lastTriage } from "./LastTriage";

export function VictimScreen({ scene, tag, part }: { scene: Scene; tag: string; part?: string }) {
  const { route } = useLocation();
  const here = `/respond/${scene.id}/victims/${tag}`;
  const subject = { scene, tag };
  useOpened(subject);
  function triaged(events: string[]): void {
    lastTriage.value = { incident: scene.id, tag, events };
    route(`/respond/${scene.id}`, true);
  }
  const tabs = [
    { href: here, text: t("Triage"), icon: Tag, current: !part },
    {
      href: `${here}/details`,
      text: t("Details"),
      icon: ClipboardList,
      current: part === "details",
    },
    { href: `${here}/history`, text: t("History"), icon: HistoryIcon, current: part === "history" },
  ];
  return (
    <>
      <Heading {...subject} />
      <Tabs tabs={tabs} label={t("Parts of the record")} look="parts" />
      {part === "details" ? (
        <>
          <Details {...subject} />
          <Photos {...subject} />
        </>
      ) : part === "history" ? (
        <History {...subject} />
      ) : (
        <div class="by-thumb">
          <Triage {...subject} atVictim onSaved={triaged} />
        </div>
      )}
    </>
  );
}
