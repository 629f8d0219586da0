import { BellRing, Check, DoorOpen, TrendingDown } from "lucide-preact";
import type { Api } from "../api/types";
import { CATEGORIES } from "../domain/heads";
import { t } from "../i18n";
import { Atmist, Who } from "../station/Atmist";
import { Eta } from "../station/Eta";
import type { Patient } from "../station/patients";
import { Button } from "../ui/Button";
import { CategoryLabel } from "../ui/Category";
import { Empty } from "../ui/Notice";
import { vitalWords } from "../ui/words";
import { Dangers } from "../victim/Dangers";
import { isAdmitting } from "./admitting";
import { coming } from "./arrivals";
import { type News, useNews } from "./useNews";

type Board = Api["StationBoard"];

export function Coming(props: { hospital: string; board: Board; isStale: boolean }) {
  const patients = coming(props.board.patients);
  const news = useNews(props.hospital, patients);
  return (
    <section class="stack ward-coming" aria-label={t("Coming")}>
      <div class="row ward-heading">
        <h2>{t("Coming: {count}", { count: patients.length })}</h2>
        <Tally patients={patients} />
        {news.unseen.length > 1 && (
          <Button icon={BellRing} onPress={() => news.acknowledge(news.unseen)}>
            {t("Acknowledge all {count}", { count: news.unseen.length })}
          </Button>
        )}
      </div>
      {patients.length === 0 && !props.isStale && (
        <Empty icon={DoorOpen}>
          <p>{t("Nobody is on the way. New patients appear here, with a sound.")}</p>
        </Empty>
      )}
      {patients.map((patient) => (
        <Inbound key={patient.id} patient={patient} board={props.board} news={news} />
      ))}
    </section>
  );
}

function Tally({ patients }: { patients: Patient[] }) {
  return (
    <ul class="row grow ward-tally">
      {CATEGORIES.map((category) => {
        const count = patients.filter(({ victim }) => victim.category === category).length;
        return (
          count > 0 && (
            <li key={category} class="row">
              <CategoryLabel of={category} /> <strong>{count}</strong>
            </li>
          )
        );
      })}
    </ul>
  );
}

function Inbound({ patient, board, news }: { patient: Patient; board: Board; news: News }) {
  const { victim } = patient;
  const mission = board.missions.find(({ id }) => id === patient.mission_id);
  const vehicle = board.vehicles.find(({ id }) => id === mission?.vehicle_id);
  const worse = news.worseOf(patient).map((vital) => vitalWords()[vital]);
  const isNews = news.unseen.includes(patient);
  const incident = board.incidents.find(({ id }) => id === patient.incident_id);
  const facts = [vehicle?.call_sign, whereabouts(patient, mission), incident?.name];
  return (
    <article class={isNews ? "card inbound urgent" : "card inbound"} aria-label={victim.id}>
      <div class="stack">
        <div class="row">
          <Who victim={victim} />
        </div>
        <p class="muted">{facts.filter(Boolean).join(" · ")}</p>
        <Dangers victim={victim} />
        {worse.length > 0 && (
          <p class="row attention">
            <TrendingDown /> {t("Worse: {vitals}", { vitals: worse.join(", ") })}
          </p>
        )}
      </div>
      <Atmist patient={patient} />
      <div class="inbound-time">
        <Eta of={{ ...patient, blocked: mission?.blocked }} vehicle={vehicle} toHospital />
        {isNews ? (
          <Button look="primary" icon={BellRing} onPress={() => news.acknowledge([patient])}>
            {t("Acknowledge")}
          </Button>
        ) : (
          <p class="row muted">
            <Check /> {t("Acknowledged")}
          </p>
        )}
      </div>
    </article>
  );
}

function whereabouts({ progress, victim }: Patient, mission?: Api["MissionInfo"]): string {
  if (victim.tags.some(isAdmitting)) return t("At the door, not sent yet");
  if (mission?.relieving_id) return t("Delayed by a breakdown");
  if (mission?.state === "queued") return t("Waiting for a vehicle");
  if (victim.stage === "hospital") return t("Still in another hospital");
  if (progress === "planned") return t("Not loaded yet");
  return mission?.state === "to_scene" ? t("Loaded") : t("On the way");
}
