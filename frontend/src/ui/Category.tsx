import type { Category } from "../domain/heads";
import { categoryWords } from "./words";

const CIRCLE = "M12 2.5a9.5 9.5 0 1 0 0 19 9.5 9.5 0 0 0 0-19z";

/** The same shapes as on the printed tags. */
const OUTLINES: Record<Category, string> = {
  red: "M12 2.5 22.5 21h-21z",
  yellow: "M12 1.5 22.5 12 12 22.5 1.5 12z",
  green: CIRCLE,
  blue: "M3.5 3.5h17v17h-17z",
  silver: "M7 3h10l5.3 9L17 21H7l-5.3-9z",
  black: "M6 2l6 6 6-6 4 4-6 6 6 6-4 4-6-6-6 6-4-4 6-6-6-6z",
  white: CIRCLE,
};

export function Shape({ of }: { of: Category }) {
  return (
    <svg class="shape" viewBox="0 0 24 24" aria-hidden="true">
      <path d={OUTLINES[of]} />
    </svg>
  );
}

/** A category is always colour, word and shape together. */
export function CategoryLabel({ of, filled }: { of: Category; filled?: boolean }) {
  return (
    <span class={filled ? "category filled" : "category"} data-category={of}>
      <Shape of={of} />
      {categoryWords()[of]}
    </span>
  );
}
