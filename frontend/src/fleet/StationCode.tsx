import { useState } from "preact/hooks";
import { api, call } from "../api/client";
import type { Api } from "../api/types";
import { Invitation } from "../command/Invitation";
import { t } from "../i18n";
import { Button } from "../ui/Button";
import { Confirm } from "../ui/Confirm";
import { Dialog } from "../ui/Dialog";
import type { Hospital, Vehicle } from "./planning";
import { nameOf } from "./words";

function codeOf(station: Hospital | Vehicle) {
  const { id } = station;
  if ("name" in station) {
    const request = [
      "/api/v1/hospitals/{hospital_id}/code",
      { params: { path: { hospital_id: id } } },
    ] as const;
    return { renew: () => call(api.POST(...request)), end: () => call(api.DELETE(...request)) };
  }
  const request = [
    "/api/v1/vehicles/{vehicle_id}/code",
    { params: { path: { vehicle_id: id } } },
  ] as const;
  return { renew: () => call(api.POST(...request)), end: () => call(api.DELETE(...request)) };
}

/** Opening it makes no code: that would end one which someone is just being told by radio. */
export function StationCode(props: { station: Hospital | Vehicle; onClose: () => void }) {
  const [made, setMade] = useState<Api["StationCode"] | null>(null);
  const [isEnded, setEnded] = useState(false);
  const { renew, end } = codeOf(props.station);
  const name = nameOf(props.station);
  async function signOut(): Promise<void> {
    await end();
    setMade(null);
    setEnded(true);
  }
  return (
    <Dialog title={t("Sign-in for {name}", { name })} onClose={props.onClose}>
      {made ? (
        <Invitation
          path="/station"
          code={made.code}
          typed={made.code.replace(/.{4}(?!$)/g, "$&-")}
          expiresAt={made.expires_at}
          label={t("QR code to sign in")}
        />
      ) : (
        <>
          {isEnded && (
            <strong role="status">{t("All who came in by a code are signed out.")}</strong>
          )}
          <p>
            {t(
              "Whoever scans the code sees the victims of {name}. A new code ends the one before.",
              { name },
            )}
          </p>
          <Button look="primary" onPress={() => renew().then(setMade)}>
            {t("New code")}
          </Button>
        </>
      )}
      <Confirm
        text={t("Sign everyone out")}
        question={t("Sign out everyone of {name}?", { name })}
        consequence={t(
          "The code ends, and all who came in by one lose access at once. Accounts stay.",
        )}
        onConfirm={signOut}
      />
    </Dialog>
  );
}
