import { BellRing } from "lucide-preact";
import { useLayoutEffect } from "preact/hooks";
import { t } from "../i18n";
import { remembered } from "../sync/remembered";
import { Button } from "../ui/Button";
import { useChime } from "../ui/chime";
import { type Change, changeBetween, NO_ORDERS, type Orders, ordersOn } from "./orders";
import type { Crew } from "./useCrew";

const CHIME_AGAIN_MS = 5000;

const lastSeen = remembered<{ vehicle: string; orders: Orders } | null>("station-orders", null);

/** What command has changed. It chimes until the crew says that it has seen it, or acts on it. */
export function News({ crew }: { crew: Crew }) {
  const vehicle = crew.vehicle.id;
  const orders = ordersOn(crew.board, vehicle);
  const seen = lastSeen.value?.vehicle === vehicle ? lastSeen.value.orders : NO_ORDERS;
  const change = crew.isAhead ? null : changeBetween(seen, orders);
  const key = JSON.stringify(orders);
  const note = () => (lastSeen.value = { vehicle, orders });
  useLayoutEffect(() => void (change || note()), [key, change]);
  useChime(change ? [key] : [], CHIME_AGAIN_MS);
  if (!change) return null;

  const hospital = crew.board.hospitals.find(({ id }) => id === orders.hospital)?.name ?? "?";
  const words: Record<Change, string> = {
    new: t("New mission"),
    ended: t("Your mission was ended or withdrawn"),
    redirected: t("New destination: {hospital}", { hospital }),
    victims: t("Your victims have changed"),
    relief: t("A relief is on its way"),
  };
  return (
    <div class="crew-news" role="alert">
      <BellRing size={32} />
      <strong>{words[change]}</strong>
      <Button onPress={note}>{t("Seen")}</Button>
    </div>
  );
}
