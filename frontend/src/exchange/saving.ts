import { call, Unreachable } from "../api/client";
import { t } from "../i18n";
import { waiting } from "../sync/outbox";
import type { Scene } from "../sync/scene";
import { download } from "../ui/download";

export async function save(request: Parameters<typeof call<Blob>>[0], name: string): Promise<void> {
  const file = await call(request);
  if (file.type.startsWith("text/html")) throw new Unreachable(); // A Wi-Fi portal's page.
  download(file, name);
}

export const offline = (scene: Scene) =>
  scene.link.value !== "live" && t("This needs the server, which cannot be reached now.");

export const unsent = (scene: Scene) => waiting.value.filter((item) => item.incident === scene.id);

export const timeZone = () => Intl.DateTimeFormat().resolvedOptions().timeZone;
