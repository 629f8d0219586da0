import type { Api } from "../api/types";
import { BEDS } from "../fleet/planning";
import { t } from "../i18n";
import { CategoryLabel } from "../ui/Category";

export function Room({ free }: { free: Api["Beds"] }) {
  return (
    <span class="crew-room">
      {BEDS.map((bed) => (
        <span key={bed}>
          <CategoryLabel of={bed} />
          <span class={free[bed] > 0 ? "" : "attention"}>
            {free[bed] > 0 ? t("{count} free", { count: free[bed] }) : t("Full")}
          </span>
        </span>
      ))}
    </span>
  );
}
