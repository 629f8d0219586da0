import "./guided.css";
import type { DataOf } from "../domain/events";
import { t } from "../i18n";
import { categoryWords } from "../ui/words";
import { protocolNamed } from "./library";

/** The protocol behind a triage, and whether its author followed it. */
export function TriageGrounds({ of }: { of: DataOf["triaged"] }) {
  if (!of.protocol) return null;
  const title = protocolNamed(of.protocol)?.title ?? of.protocol;
  const version = of.protocol_version;
  const parts = [version ? t("{title}, version {version}", { title, version }) : title, course(of)];
  return <span class="grounds small">{parts.filter(Boolean).join(" · ")}</span>;
}

function course({ proposed, category }: DataOf["triaged"]): string | null {
  if (!proposed) return null;
  if (proposed === category) return t("as proposed");
  if (proposed === "white") return t("chosen before a proposal");
  return t("overrode the proposal: {category}", { category: categoryWords()[proposed] });
}
