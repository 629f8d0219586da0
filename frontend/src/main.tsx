import "@fontsource-variable/atkinson-hyperlegible-next";
import "./ui/tokens.css";
import "./ui/base.css";
import "./ui/controls.css";
import { render, type VNode } from "preact";
import { keepProtocols } from "./guided/library";
import { followLanguage } from "./i18n";
import { App } from "./shell/App";
import { prefetchDesk } from "./shell/later";
import { NeedsHttps } from "./shell/NeedsHttps";
import { startReporting } from "./sync/accessLog";
import { startClearing } from "./sync/clearing";
import { startSendingDeeds } from "./sync/deedSender";
import { install } from "./sync/installation";
import { keepRunning } from "./sync/loop";
import { loadOutbox } from "./sync/outbox";
import { startSending } from "./sync/sender";
import { watchSession } from "./sync/session";
import { applyAppearance } from "./ui/appearance";
import { ignoreDoubleTaps } from "./ui/doubleTap";
import { rescueDrafts } from "./victim/leftovers";

const root = document.getElementById("app") as HTMLElement;

applyAppearance();
const show = (page: VNode) => followLanguage().then(() => render(page, root));
if (isSecureContext) {
  ignoreDoubleTaps();
  watchSession();
  // Again and again, in case the database was out of reach at the start.
  keepRunning(loadOutbox, 60_000);
  startSending();
  startSendingDeeds();
  startReporting();
  keepProtocols();
  startClearing(rescueDrafts);
  install();
  prefetchDesk();
  void show(<App />);
} else {
  void show(<NeedsHttps />);
}
