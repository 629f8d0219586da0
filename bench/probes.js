// Runs in the page before the app does. Every time is taken when a frame has been painted.

const painted = () =>
  new Promise((resolve) => requestAnimationFrame(() => setTimeout(() => resolve(performance.now()))));

/** Resolves with the time of the first frame that shows `selector`. */
window.shown = async (selector) => {
  await new Promise((resolve, reject) => {
    setTimeout(() => reject(new Error(`${selector} never showed`)), 60_000);
    const look = () => document.querySelector(selector) && (observer.disconnect(), resolve());
    const observer = new MutationObserver(look);
    observer.observe(document, { childList: true, subtree: true });
    look();
  });
  return painted();
};

window.started = shown(".camera");

/** Resolves with the time from the next tap until "saved" is on the screen. */
window.tapToSaved = async () => {
  const tap = await new Promise((resolve) => addEventListener("pointerup", resolve, { once: true }));
  return (await shown(".last-triage")) - tap.timeStamp;
};

/** Resolves with the length of every frame in the next `ms`. */
window.frameTimes = async (ms) => {
  const next = () => new Promise(requestAnimationFrame);
  const times = [await next()];
  while (times.at(-1) - times[0] < ms) times.push(await next());
  return times.slice(1).map((time, index) => time - times[index]);
};

/** A list that grows: each vehicle's id, each bearing that its marker shows, and the time of day. */
window.bearingsShown = () => {
  const [seen, last] = [[], new Map()];
  const look = () => {
    const news = [];
    for (const arrow of document.querySelectorAll(".map-bearing")) {
      const [id, bearing] = [arrow.closest("[data-id]").dataset.id, parseFloat(arrow.style.rotate)];
      if (last.get(id) !== bearing) news.push([id, bearing]);
      last.set(id, bearing);
    }
    if (news.length) setTimeout(() => seen.push(...news.map((one) => [...one, Date.now()])));
    requestAnimationFrame(look);
  };
  requestAnimationFrame(look);
  return seen;
};
