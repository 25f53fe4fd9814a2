const REPEAT_MS = 50;

/**
 * Follows a pressed pointer until it is released. While it rests outside `element`, `onMove` repeats, so that a
 * selection keeps scrolling.
 */
export function followDrag(element: HTMLElement, start: PointerEvent, onMove: (event: PointerEvent) => void): void {
  const done = new AbortController();
  let latest = start;
  const repeat = window.setInterval(() => {
    const { top, bottom } = element.getBoundingClientRect();
    if (!element.isConnected) done.abort();
    else if (latest.clientY < top || latest.clientY > bottom) onMove(latest);
  }, REPEAT_MS);
  done.signal.addEventListener("abort", () => clearInterval(repeat));

  element.setPointerCapture(start.pointerId);
  element.addEventListener("pointermove", (event) => onMove((latest = event)), { signal: done.signal });
  for (const end of ["pointerup", "lostpointercapture"]) {
    element.addEventListener(end, () => done.abort(), { signal: done.signal });
  }
}
