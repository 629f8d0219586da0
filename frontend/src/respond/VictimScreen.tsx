import {
  Bandage,
  ClipboardList,
  HeartPulse,
  History as HistoryIcon,
  type LucideIcon,
  MapPin,
  Tag,
} from "lucide-preact";
import { useLocation } from "preact-iso";
import { t } from "../i18n";
import { type Tab, Tabs } from "../shell/Frame";
import { useOpened } from "../sync/accessLog";
import type { Scene } from "../sync/scene";
import { Details } from "../victim/Details";
import { HandOver } from "../victim/HandOver";
import { Heading } from "../victim/Heading";
import { History } from "../victim/History";
import { Injuries } from "../victim/Injuries";
import { JustSaved } from "../victim/JustSaved";
import { Photos } from "../victim/Photos";
import { Tags } from "../victim/Tags";
import { Treatments } from "../victim/Treatments";
import { Triage } from "../victim/Triage";
import { Vitals } from "../victim/Vitals";
import { Whereabouts } from "../victim/Whereabouts";
import { WornCards, WornStrip } from "../wearable/OnVictim";
import { WornVitals } from "../wearable/SensorVitals";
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
  const tab = (name: string, text: string, icon: LucideIcon): Tab => ({
    href: `${here}/${name}`,
    text,
    icon,
    current: part === name,
  });
  const tabs = [
    { href: here, text: t("Triage"), icon: Tag, current: !part },
    tab("vitals", t("Vitals"), HeartPulse),
    tab("care", t("Care"), Bandage),
    tab("details", t("Details"), ClipboardList),
    tab("move", t("Move"), MapPin),
    tab("history", t("History"), HistoryIcon),
  ];
  return (
    <>
      <Heading {...subject} />
      {part !== "wearable" && <WornStrip {...subject} href={`${here}/wearable`} />}
      <Tabs tabs={tabs} label={t("Parts of the record")} look="parts" />
      {part === "vitals" ? (
        <>
          <WornVitals {...subject} />
          <Vitals {...subject} />
        </>
      ) : part === "wearable" ? (
        <WornCards {...subject} home={`/respond/${scene.id}`} />
      ) : part === "care" ? (
        <>
          <Treatments {...subject} />
          <Injuries {...subject} />
        </>
      ) : part === "move" ? (
        <>
          <HandOver {...subject} />
          <Whereabouts {...subject} />
        </>
      ) : part === "details" ? (
        <>
          <Details {...subject} />
          <Photos {...subject} />
          <Tags {...subject} />
        </>
      ) : part === "history" ? (
        <History {...subject} />
      ) : (
        <div class="by-thumb">
          <Triage {...subject} atVictim onSaved={triaged} />
        </div>
      )}
      <JustSaved key={part} {...subject} />
    </>
  );
}
