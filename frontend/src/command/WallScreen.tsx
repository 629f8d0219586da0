import { Maximize, X } from "lucide-preact";
import { useEffect } from "preact/hooks";
import { t } from "../i18n";
import { WallMap } from "../map/WallMap";
import type { Scene } from "../sync/scene";
import { Button, LinkButton } from "../ui/Button";
import { hourAndMinute, now } from "../ui/time";
import { keepAwake } from "../ui/wakeLock";
import { UplinkSummary } from "../uplink/UplinkSummary";
import { InboxNotice } from "../wearable/Inbox";
import { CommandAlarms } from "./CommandAlarms";
import { Figures } from "./Figures";
import { LiveTiles } from "./Tiles";

/** To be read from across a tent, by anyone who passes. So it shows no names. */
export function WallScreen({ scene }: { scene: Scene }) {
  useEffect(keepAwake, []);
  useEffect(() => leaveFullScreen, []);
  return (
    <div class="wall">
      <LiveTiles scene={scene} />
      <UplinkSummary scene={scene} />
      <InboxNotice scene={scene} />
      <div class="wall-panels">
        <CommandAlarms scene={scene} first={6} />
        <Figures scene={scene} />
        <WallMap scene={scene} />
      </div>
      <div class="row">
        <Clock />
        {document.fullscreenEnabled && (
          <Button
            look="quiet"
            icon={Maximize}
            onPress={() => document.documentElement.requestFullscreen()}
          >
            {t("Full screen")}
          </Button>
        )}
        <LinkButton look="quiet" icon={X} href={`/command/${scene.id}`}>
          {t("Leave wall mode")}
        </LinkButton>
      </div>
    </div>
  );
}

function Clock() {
  return <strong class="grow clock">{hourAndMinute(now())}</strong>;
}

function leaveFullScreen(): void {
  if (document.fullscreenElement) void document.exitFullscreen();
}
