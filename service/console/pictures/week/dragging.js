// Dragging with a mouse, a pen or a finger.

const SLACK_PX = 6;
const HOLD_MS = 300;
const EDGE_PX = 32;

/**
 * Lets the elements that match be dragged. `lift(element)` gives what is in hand, with `aimAt(element)` and
 * `dropOn(element)`, or nothing to refuse. A finger lifts by resting or by moving sideways; otherwise it scrolls.
 */
export function allowDragging(container, selector, lift) {
  let isCarrying = false;
  container.addEventListener("touchmove", event => isCarrying && event.preventDefault(), {passive: false});
  container.addEventListener("contextmenu", event => isCarrying && event.preventDefault());
  container.addEventListener("pointerdown", down => {
    const source = down.target.closest(selector);
    if (!source || down.button !== 0 || !down.isPrimary) return;
    const gesture = new AbortController();
    const listen = (type, listener) => addEventListener(type, listener, {signal: gesture.signal});
    const hold = down.pointerType === "touch" && setTimeout(() => begin(down), HOLD_MS);
    let held, ghost;

    function begin(event) {
      clearTimeout(hold);
      held = lift(source);
      if (!held) return gesture.abort();
      isCarrying = true;
      ghost = container.appendChild(ghostOf(source));
      follow(event);
    }

    function follow(event) {
      ghost.style.setProperty("translate", `${event.clientX}px ${event.clientY}px`);
      held.aimAt(under(event));
      scrollNearEdges(container.querySelector(".scroller"), event);
    }

    function finish(target) {
      clearTimeout(hold);
      gesture.abort();
      ghost?.remove();
      isCarrying = false;
      held?.dropOn(target);
    }

    listen("pointermove", event => {
      if (!event.isPrimary) return;
      if (held) follow(event);
      else if (Math.hypot(event.clientX - down.clientX, event.clientY - down.clientY) > SLACK_PX) begin(event);
    });
    listen("pointerup", event => event.isPrimary && finish(under(event)));
    listen("pointercancel", () => finish(null));
    listen("keydown", event => event.key === "Escape" && finish(null));
  });
}

const under = event => document.elementFromPoint(event.clientX, event.clientY);

function ghostOf(source) {
  const ghost = source.cloneNode(true);
  ghost.className = "meeting tinted ghost";
  ghost.inert = true;
  delete ghost.dataset.part;
  return ghost;
}

function scrollNearEdges(scroller, {clientX, clientY}) {
  const push = (at, low, high) => Math.min(0, at - low - EDGE_PX) + Math.max(0, at - high + EDGE_PX);
  const {left, right} = scroller.getBoundingClientRect();
  scroller.scrollBy(push(clientX, left, right), 0);
  scrollBy(0, push(clientY, 0, innerHeight));
}
