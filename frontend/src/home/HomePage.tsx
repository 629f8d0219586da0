import "./home.css";
import {
  Ambulance,
  HardDriveDownload,
  Hash,
  ListChecks,
  Printer,
  RadioTower,
  ServerCog,
  Siren,
  Smartphone,
  Users,
  Watch,
  Webhook,
} from "lucide-preact";
import { api, call } from "../api/client";
import { isVisitor } from "../demo/StationEntries";
import { LanguageChoice } from "../device/Appearance";
import { t } from "../i18n";
import { Frame } from "../shell/Frame";
import { ToOwnStation } from "../station/ToOwnStation";
import { expired, isAmong, session } from "../sync/session";
import { LinkButton } from "../ui/Button";
import { useLoaded } from "../ui/useLoaded";
import { roleWords } from "../ui/words";
import { DemoEntry } from "./DemoEntry";
import { Incidents } from "./Incidents";
import { SignIn } from "./SignIn";

export function HomePage() {
  const demo = useLoaded(() => call(api.GET("/api/v1/site")), 5000).data?.demo;
  const me = session.value;
  const isPosted = me?.role === "crew" || me?.role === "hospital";
  return (
    <Frame title="Larrey">
      {demo && <DemoEntry demo={demo} />}
      {(!me || expired.value) && !demo && <SignIn />}
      {isAmong("READERS") && !(demo && expired.value) && <Incidents key={me?.device} />}
      {isPosted && !isVisitor() && <ToOwnStation key={me.device} />}
      {me && !isPosted && !isAmong("READERS") && (
        <p class="card">{t("There are no screens for your role in this version.")}</p>
      )}
      {me && (
        <section class="stack">
          <h2>
            {me.name} <span class="muted">· {roleWords()[me.role]}</span>
          </h2>
          <div class="choices">
            {isAmong("OVERSEERS") && (
              <LinkButton href="/alerts" icon={Siren}>
                {t("Alert inbox")}
              </LinkButton>
            )}
            {isAmong("OFFICERS") && (
              <LinkButton href="/systems" icon={RadioTower}>
                {t("Registered systems")}
              </LinkButton>
            )}
            {isAmong("OFFICERS") && (
              <LinkButton href="/tags" icon={Printer}>
                {t("Print tags")}
              </LinkButton>
            )}
            {isAmong("OFFICERS") && (
              <LinkButton href="/tags/wearable" icon={Watch}>
                {t("Wearable tags")}
              </LinkButton>
            )}
            {isAmong("OFFICERS") && (
              <LinkButton href="/fleet" icon={Ambulance}>
                {t("Hospitals and vehicles")}
              </LinkButton>
            )}
            {isAmong("COMMANDERS") && (
              <LinkButton href="/protocols" icon={ListChecks}>
                {t("Triage protocols")}
              </LinkButton>
            )}
            {isAmong("ADMINS") && (
              <LinkButton href="/accounts" icon={Users}>
                {t("Accounts")}
              </LinkButton>
            )}
            {isAmong("ADMINS") && (
              <LinkButton href="/webhooks" icon={Webhook}>
                {t("Webhooks")}
              </LinkButton>
            )}
            {isAmong("COMMANDERS") && (
              <LinkButton href="/doctor" icon={ServerCog}>
                {t("Server check")}
              </LinkButton>
            )}
            {isAmong("ADMINS") && (
              <LinkButton href="/backup" icon={HardDriveDownload}>
                {t("Backup")}
              </LinkButton>
            )}
            <LinkButton href="/isan" icon={Hash}>
              ISAN
            </LinkButton>
            <LinkButton href="/device" icon={Smartphone}>
              {t("This device")}
            </LinkButton>
          </div>
        </section>
      )}
      {!me && <LanguageChoice />}
      <p class="muted small footnote">{t("Larrey is not a certified medical device.")}</p>
    </Frame>
  );
}
