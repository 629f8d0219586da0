import { useEffect, useState } from "preact/hooks";
import { api, call } from "../api/client";
import type { Api } from "../api/types";
import { t } from "../i18n";
import { messageOf } from "../ui/action";
import { TextField } from "../ui/Form";
import { type Position, rounded } from "../ui/position";

const PAUSE_MS = 250;
const MOST_SHOWN = 5;

type Answer = { matches: Api["AddressMatch"][]; error?: string };

/** A person always chooses: a street with a similar name can be across the town. */
export function AddressSearch({
  near,
  onFound,
}: {
  near?: Position;
  onFound: (place: Position) => void;
}) {
  const [text, setText] = useState({ q: "", isChosen: false });
  const [answer, setAnswer] = useState<Answer | null>(null);

  useEffect(() => {
    if (text.isChosen || text.q.trim().length < 2) return setAnswer(null);
    let isLatest = true;
    const timer = setTimeout(async () => {
      const query = { q: text.q, lat: near?.lat, lon: near?.lon };
      const found = await call(api.GET("/api/v1/map/addresses", { params: { query } })).catch(
        (error) => ({ matches: [], error: messageOf(error) }),
      );
      if (isLatest) setAnswer(found);
    }, PAUSE_MS);
    return () => {
      isLatest = false;
      clearTimeout(timer);
    };
  }, [text]);

  function choose(match: Api["AddressMatch"]): void {
    setText({ q: match.label, isChosen: true });
    onFound(rounded(match));
  }
  /** Enter would send the form around it. */
  function keepEnter(event: KeyboardEvent): void {
    if (event.key !== "Enter" || !(event.target instanceof HTMLInputElement)) return;
    event.preventDefault();
    (event.currentTarget as Element).querySelector("button")?.focus();
  }
  return (
    <search onKeyDown={keepEnter}>
      <TextField
        label={t("Search for an address")}
        type="search"
        maxLength={200}
        value={text.q}
        onValue={(q) => setText({ q, isChosen: false })}
      />
      <div aria-live="polite">
        {answer?.matches.length === 0 && (
          <p class="muted">{answer.error ?? t("The map has no such address.")}</p>
        )}
        <ul class="divided map-matches">
          {answer?.matches.slice(0, MOST_SHOWN).map((match) => (
            <li key={`${match.label} ${match.lat} ${match.lon}`}>
              <button type="button" class="row map-choice" onClick={() => choose(match)}>
                <span class="grow">
                  <b>{match.label}</b> <span class="muted">{match.locality}</span>
                </span>
                {!match.exact && <span class="badge muted">{t("Only similar")}</span>}
              </button>
            </li>
          ))}
        </ul>
      </div>
    </search>
  );
}
