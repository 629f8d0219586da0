import "./home.css";
import { Smartphone } from "lucide-preact";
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
import { Menu } from "./Menu";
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
      {me && <Menu />}
      {me && (
        <section class="row">
          <h2 class="grow">
            {me.name} <span class="muted">· {roleWords()[me.role]}</span>
          </h2>
          <LinkButton href="/device" icon={Smartphone}>
            {t("This device")}
          </LinkButton>
        </section>
      )}
      {!me && <LanguageChoice />}
      <p class="muted small footnote">{t("Larrey is not a certified medical device.")}</p>
    </Frame>
  );
}
