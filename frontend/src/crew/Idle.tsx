import { Ambulance, Moon, Wrench } from "lucide-preact";
import { t } from "../i18n";
import { Button } from "../ui/Button";
import { Notice } from "../ui/Notice";
import type { Crew } from "./useCrew";

export function Idle({ crew }: { crew: Crew }) {
  const duties = [
    { kind: "available", icon: Ambulance, word: t("Available") },
    { kind: "off_duty", icon: Moon, word: t("Off duty") },
    { kind: "broken", icon: Wrench, word: t("Broken down") },
  ] as const;
  const present = duties.find(({ kind }) => kind === crew.vehicle.status) ?? duties[0];
  return (
    <>
      <Unheard crew={crew} />
      <section class="crew-idle">
        <present.icon size={72} strokeWidth={1.5} />
        <h2>{present.word}</h2>
        <p class="muted">
          {present.kind === "available"
            ? t("Keep this page open. A mission appears here, with a sound.")
            : t("This vehicle gets no missions.")}
        </p>
      </section>
      <div class="scan-tools">
        {duties.map(({ kind, icon, word }) => (
          <Button
            key={kind}
            icon={icon}
            pressed={kind === present.kind}
            onPress={() => kind === present.kind || crew.take({ kind })}
          >
            {word}
          </Button>
        ))}
      </div>
    </>
  );
}

export function Unheard({ crew }: { crew: Crew }) {
  if (!crew.isUnheard) return null;
  return <Notice>{t("Saved on this device. Command does not know yet: use the radio.")}</Notice>;
}
