const LOOK_EVERY_MS = 250;

/** Frames the part of the screen that has this name, once it is there. Gives the way to stop. */
export function spotlight(name: string): () => void {
  let lit: Element | null = null;
  const timer = setInterval(() => {
    if (lit?.isConnected) return;
    lit = document.querySelector(`main [aria-label="${CSS.escape(name)}"]`);
    lit?.setAttribute("data-spotlit", "");
    lit?.scrollIntoView({ block: "nearest" });
  }, LOOK_EVERY_MS);
  return () => {
    clearInterval(timer);
    lit?.removeAttribute("data-spotlit");
  };
}
