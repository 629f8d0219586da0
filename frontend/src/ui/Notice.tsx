import { type LucideIcon, TriangleAlert } from "lucide-preact";
import type { ComponentChildren } from "preact";

export function Notice(props: { children: ComponentChildren; action?: ComponentChildren }) {
  return (
    <div class="notice" role="alert">
      <TriangleAlert />
      <p class="grow">{props.children}</p>
      {props.action}
    </div>
  );
}

/** Says why there is nothing here, and what to do next. */
export function Empty({ icon: Icon, children }: { icon: LucideIcon; children: ComponentChildren }) {
  return (
    <div class="empty">
      <Icon size={48} strokeWidth={1.5} />
      {children}
    </div>
  );
}
