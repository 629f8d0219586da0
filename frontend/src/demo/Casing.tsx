import { Volume2 } from "lucide-preact";
import { useEffect, useRef } from "preact/hooks";
import type { Api } from "../api/types";
import { t } from "../i18n";
import { QrCode } from "../ui/QrCode";
import { handle } from "./handling";

const PRESSING_KEYS = [" ", "Enter"];

/** The tag as it would lie on a wrist. */
export function Casing({ tag }: { tag: Api["DemoTag"] }) {
  return (
    <div class="demo-strap" data-cut={tag.strap_cut} data-away={tag.away}>
      <div class="demo-casing">
        <QrCode text={tag.qr} label={t("QR code of {tag}", { tag: tag.id })} />
        <div class="demo-signals" aria-hidden="true">
          <Led colour={tag.led} size="large" />
          <Led colour={tag.status_led} size="small" />
          <Volume2 class="demo-buzzer" data-on={tag.beeping} />
        </div>
        <PushButton tag={tag} />
      </div>
    </div>
  );
}

function Led({ colour, size }: { colour: string | null; size: "large" | "small" }) {
  return <span class={`demo-led ${size}`} data-on={!!colour} style={{ "--glow": colour }} />;
}

function PushButton({ tag }: { tag: Api["DemoTag"] }) {
  const down = useRef(false);
  function set(next: boolean): void {
    if (down.current === next) return;
    down.current = next;
    void handle(tag.id, next ? "hold" : "release");
  }
  const release = () => set(false);
  useEffect(() => release, []);
  return (
    <button
      type="button"
      class="demo-push"
      aria-label={t("The tag's button")}
      aria-pressed={tag.held}
      onPointerDown={(event) => {
        event.currentTarget.setPointerCapture(event.pointerId);
        set(true);
      }}
      onLostPointerCapture={release}
      onKeyDown={({ key }) => PRESSING_KEYS.includes(key) && set(true)}
      onKeyUp={release}
      onBlur={release}
      // A long touch would open the browser's menu.
      onContextMenu={(event) => event.preventDefault()}
    />
  );
}
