import { Hourglass, LockKeyhole } from "lucide-preact";
import type { ComponentChildren } from "preact";
import { SignIn } from "../home/SignIn";
import { t } from "../i18n";
import { enter, type Scene } from "../sync/scene";
import { type Group, isAmong, session } from "../sync/session";
import { LinkButton } from "../ui/Button";
import { Empty } from "../ui/Notice";
import { Closed } from "./Closed";
import { Frame } from "./Frame";

/** Shows a screen to those it is for, and to others the way in. */
export function Gate({ to, children }: { to: Group; children: ComponentChildren }) {
  if (isAmong(to)) return children;
  return (
    <Frame title="Larrey">
      {session.value ? (
        <Empty icon={LockKeyhole}>
          <p>{t("This page is not for your role.")}</p>
          <LinkButton href="/">{t("Start page")}</LinkButton>
        </Empty>
      ) : (
        <SignIn />
      )}
    </Frame>
  );
}

/** The parts of an address inside an incident. */
export interface Place {
  incident: string;
  screen?: string;
  tag?: string;
  part?: string;
}

/** Opens the incident, from this device's own copy if there is one. */
export function InIncident(props: {
  id: string;
  /** For a responder's screens, which end when the incident is closed. */
  atWork?: boolean;
  children: (scene: Scene) => ComponentChildren;
}) {
  const scene = enter(props.id);
  if (scene.info.value?.closed_at && (props.atWork || scene.link.value !== "live")) {
    return <Closed scene={scene} atWork={props.atWork} />;
  }
  if (scene.loaded.value && scene.info.value) return props.children(scene);
  return (
    <Frame title="Larrey">
      <Empty icon={Hourglass}>
        <p>
          {scene.link.value === "connecting"
            ? t("Opening the incident…")
            : t("This incident is not on this device yet. It opens once the server gives it.")}
        </p>
      </Empty>
    </Frame>
  );
}
