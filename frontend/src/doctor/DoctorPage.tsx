import "./doctor.css";
import {
  CircleCheck,
  Hourglass,
  Info,
  OctagonAlert,
  RefreshCw,
  TriangleAlert,
} from "lucide-preact";
import { api, call } from "../api/client";
import type { Api } from "../api/types";
import { filled, t } from "../i18n";
import { Frame } from "../shell/Frame";
import { Gate } from "../shell/Gate";
import { Button } from "../ui/Button";
import { Empty, Notice } from "../ui/Notice";
import { timeOfDay } from "../ui/time";
import { useLoaded } from "../ui/useLoaded";

type Check = Api["Check"];
type Level = Api["Diagnosis"]["level"];

const ICONS = { ok: CircleCheck, note: Info, warning: TriangleAlert, fault: OctagonAlert };

const topicWords = (): Record<Check["topic"], string> => ({
  disk: t("Disk"),
  database: t("Database"),
  redis: "Redis",
  clock: t("Clock"),
  certificate: t("Certificate"),
  map: t("Map"),
  bluetooth: "Bluetooth",
});

const levelWords = (): Record<Level, string> => ({
  ok: t("In order"),
  note: t("For information"),
  warning: t("Warning"),
  fault: t("Fault"),
});

const has = (check: Check, level: Level) => check.findings.some((each) => each.level === level);
const gravity = (check: Check) => (has(check, "fault") ? 2 : Number(has(check, "warning")));

export function DoctorPage() {
  return (
    <Gate to="COMMANDERS">
      <Frame title={t("Server check")}>
        <Checkup />
      </Frame>
    </Gate>
  );
}

function Checkup() {
  const { data, error, reload } = useLoaded(() => call(api.GET("/api/v1/site/doctor")));
  if (!data) {
    if (error) return <Notice>{error}</Notice>;
    return (
      <Empty icon={Hourglass}>
        <p>{t("Checking the server…")}</p>
      </Empty>
    );
  }
  const count = data.checks.filter(gravity).length;
  return (
    <div class="stack">
      {error && <Notice>{error}</Notice>}
      <div class="row">
        <div class="grow">
          <h2>{count ? t("Needs attention: {count}", { count }) : t("Nothing is wrong")}</h2>
          <p class="muted small">{t("Checked at {time}", { time: timeOfDay(data.at) })}</p>
        </div>
        <Button icon={RefreshCw} onPress={reload}>
          {t("Check again")}
        </Button>
      </div>
      {data.checks
        .toSorted((a, b) => gravity(b) - gravity(a))
        .map((check) => (
          <Card key={check.topic} check={check} />
        ))}
    </div>
  );
}

function Card({ check }: { check: Check }) {
  const name = topicWords()[check.topic];
  return (
    <section class={gravity(check) ? "card stack urgent" : "card stack"} aria-label={name}>
      <h3>{name}</h3>
      {check.findings.map(({ level, text, advice, values }) => {
        const Icon = ICONS[level];
        return (
          <div key={text} class="server-finding" data-level={level}>
            <Icon role="img" aria-label={levelWords()[level]} />
            <p>{filled(text, values)}</p>
            {advice && <p class="advice">{withCode(filled(advice, values))}</p>}
          </div>
        );
      })}
    </section>
  );
}

function withCode(text: string) {
  return text.split("`").map((part, index) => (index % 2 ? <code key={part}>{part}</code> : part));
}
