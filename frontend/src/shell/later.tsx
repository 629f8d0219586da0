/**
 * Keeps the desk's pages out of a responder's start. Everyone else fetches them at once, and not
 * on first use: by then the network may be gone, or an upgrade in another tab have replaced them.
 */

import { effect, signal } from "@preact/signals";
import { RefreshCw } from "lucide-preact";
import type { ComponentType } from "preact";
import { useEffect } from "preact/hooks";
import { t } from "../i18n";
import { session } from "../sync/session";
import { Button } from "../ui/Button";
import { Empty } from "../ui/Notice";
import { Frame } from "./Frame";

type Desk = typeof import("./desk");

const desk = signal<Desk | "failed" | null>(null);

async function fetchDesk(): Promise<void> {
  desk.value = await import("./desk").catch(() => "failed" as const);
}

export function prefetchDesk(): void {
  effect(() => {
    if (session.value && session.value.role !== "mer") void fetchDesk();
  });
}

const pages = new Map<keyof Desk, ComponentType>();

/** The same component each time, or the router would start the page afresh. */
export function later(name: keyof Desk): ComponentType {
  const page = pages.get(name) ?? pageFor(name);
  pages.set(name, page);
  return page;
}

function pageFor(name: keyof Desk): ComponentType {
  return (route: object) => {
    useEffect(() => void fetchDesk(), []);
    if (desk.value === "failed") return <NotFetched />;
    const Page = desk.value?.[name] as ComponentType | undefined;
    return Page ? <Page {...route} /> : null;
  };
}

function NotFetched() {
  return (
    <Frame title="Larrey">
      <Empty icon={RefreshCw}>
        <p>{t("This page is not on the device yet, and could not be fetched.")}</p>
        <Button onPress={() => location.reload()}>{t("Try again")}</Button>
      </Empty>
    </Frame>
  );
}
