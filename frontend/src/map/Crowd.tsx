import type { Victim } from "../domain/fold";
import { t } from "../i18n";
import { Dialog } from "../ui/Dialog";
import { usePaged } from "../ui/usePaged";
import { Glance } from "../victim/Glance";

interface Props {
  victims: readonly Victim[];
  onVictim: (tag: string) => void;
  onClose: () => void;
}

/** Those who lie too close together for any zoom to part them. */
export function Crowd({ victims, onVictim, onClose }: Props) {
  const [shown, more] = usePaged(victims, 30);
  return (
    <Dialog title={t("Victims here: {count}", { count: victims.length })} onClose={onClose}>
      <ul class="divided">
        {shown.map((victim) => (
          <li key={victim.id}>
            <button type="button" class="row map-choice" onClick={() => onVictim(victim.id)}>
              <Glance victim={victim} />
            </button>
          </li>
        ))}
      </ul>
      {more}
    </Dialog>
  );
}
