import "./station.css";
import { LockKeyhole, Volume2 } from "lucide-preact";
import type { ComponentChildren } from "preact";
import { t } from "../i18n";
import { Frame } from "../shell/Frame";
import { Button, LinkButton } from "../ui/Button";
import { chime, mayChime } from "../ui/chime";
import { Empty } from "../ui/Notice";

interface Props {
  title?: string;
  exercise?: boolean;
  wide?: boolean;
  /** Why the server does not give this board. */
  refusal: string | null;
  children: ComponentChildren;
}

export function StationFrame({ title, exercise, wide, refusal, children }: Props) {
  return (
    <Frame title={title ?? "Larrey"} incident={{ exercise }} wide={wide}>
      {refusal ? (
        <Empty icon={LockKeyhole}>
          <p>{refusal}</p>
          <LinkButton href="/station">{t("Use a code")}</LinkButton>
        </Empty>
      ) : (
        <>
          {!mayChime.value && (
            <Button icon={Volume2} onPress={chime}>
              {t("Tap to switch the sound on")}
            </Button>
          )}
          {children}
        </>
      )}
    </Frame>
  );
}
