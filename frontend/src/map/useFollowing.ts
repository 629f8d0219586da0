import { useSignal } from "@preact/signals";
import { useLayoutEffect, useRef } from "preact/hooks";
import type { Contents, Subject } from "./contents";
import { CLOSEST, isGoodEnough } from "./interest";
import { type Camera, fitted, type Point, project } from "./projection";
import type { Steering } from "./useCamera";

/** A crew that has looked around has no hand free to bring the map back. */
const RESUME_MS = 30_000;

interface Options extends Pick<Contents, "own" | "show"> {
  /** What is followed until the user says otherwise. */
  first: Subject;
  pointsOf: (subject: Subject) => Point[];
  /** Whatever may change the points. */
  causes: unknown[];
  resumes: boolean;
}

export type Following = ReturnType<typeof useFollowing>;

/** Keeps a subject in view, and lets go of it as soon as the user moves the map. */
export function useFollowing(camera: Steering, options: Options) {
  const { first, pointsOf, causes, resumes, own, show } = options;
  /** The user's say lasts until another vehicle is highlighted. Null: follow nothing. */
  const chosen = useSignal<{ subject: Subject | null; own?: string } | null>(null);
  const say = chosen.value;
  const subject = say && (!own || say.own === own) ? say.subject : first;
  const framed = useRef<string>(null);
  const timer = useRef<ReturnType<typeof setTimeout>>(undefined);
  const { width, height } = camera.view.value;

  function choose(wanted: Subject | null): void {
    clearTimeout(timer.current);
    framed.current = "";
    if (wanted || subject) chosen.value = { subject: wanted, own };
    if (!wanted && resumes) timer.current = setTimeout(() => (chosen.value = null), RESUME_MS);
  }
  const moveTo = (to: Camera) => (framed.current === null ? camera.jumpTo : camera.easeTo)(to);

  useLayoutEffect(() => {
    if (!show?.length || !width) return;
    moveTo(fitted(show.map(project), camera.aim(), CLOSEST.transport));
    choose(null);
  }, [show, width > 0]);

  useLayoutEffect(() => {
    // The effect above may just have let go.
    if (!subject || !width || chosen.peek() !== say) return;
    const points = pointsOf(subject);
    const best = fitted(points, camera.aim(), CLOSEST[subject]);
    const aim = `${subject} ${own}`;
    if (framed.current !== aim || !isGoodEnough(camera.aim(), points, best)) moveTo(best);
    framed.current = aim;
  }, [say, subject, own, width, height, ...causes]);

  return {
    subject,
    follow: (wanted: Subject) => choose(wanted),
    letGo: () => choose(null),
    goTo(to: Camera): void {
      choose(null);
      camera.easeTo(to);
    },
  };
}
