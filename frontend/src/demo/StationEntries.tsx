import { Ambulance, Hospital } from "lucide-preact";
import { useLocation } from "preact-iso";
import { api, call } from "../api/client";
import type { Api } from "../api/types";
import { t } from "../i18n";
import { signInAtStation } from "../station/StationPage";
import { recall, remember } from "../sync/remembered";
import { expired, isAmong, session } from "../sync/session";
import { Button } from "../ui/Button";

const VISITOR = "demo-visitor";

/** The start page must not send them back to their station, since it has the other roles. */
export const isVisitor = (): boolean => recall(VISITOR, "") === session.value?.device;

export function StationEntries() {
  const { route } = useLocation();
  async function enter(role: Api["DemoRole"]["role"]): Promise<void> {
    const { id, code } = await call(api.POST("/api/v1/demo/station", { body: { role } }));
    // A browser has one sign-in. A commander keeps theirs, and so the dashboard in another tab.
    if (!isAmong("OFFICERS") || expired.value) await signInAtStation(code);
    remember(VISITOR, session.value?.device);
    route(`/${role}/${id}`);
  }
  return (
    <>
      <Button icon={Ambulance} onPress={() => enter("crew")}>
        {t("Enter as ambulance crew")}
      </Button>
      <Button icon={Hospital} onPress={() => enter("hospital")}>
        {t("Enter as hospital")}
      </Button>
    </>
  );
}
