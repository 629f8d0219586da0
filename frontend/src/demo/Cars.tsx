import { CarFront } from "lucide-preact";
import { useLocation } from "preact-iso";
import { api, call } from "../api/client";
import { signIn } from "../home/SignIn";
import { t } from "../i18n";
import { expired, isAmong } from "../sync/session";
import { Button } from "../ui/Button";

export function Cars() {
  const { route } = useLocation();
  async function crash(): Promise<void> {
    const { demo } = await call(api.GET("/api/v1/site"));
    if (demo && (!isAmong("OFFICERS") || expired.value)) {
      await signIn({ username: demo.username, password: demo.password });
    }
    await call(api.POST("/api/v1/demo/cars"));
    route("/alerts");
  }
  return (
    <section class="card stack" aria-label={t("Automatic alerts")}>
      <h2>{t("Automatic alerts")}</h2>
      <p>
        {t(
          "Three cars ran into the coach, and their alerts opened this incident. Have one more report, and take its call-back as the commander.",
        )}
      </p>
      <div class="demo-errands">
        <Button icon={CarFront} onPress={crash}>
          {t("Raise another car's alert")}
        </Button>
      </div>
    </section>
  );
}
