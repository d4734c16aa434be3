// Dragging with a mouse, a pen or a finger.

const SLACK_PX = 6;
const HOLD_MS = 300;
const EDGE_PX = 32;

/**
 * Lets the elements that match be dragged. `lift(element, event)` gives what is in hand, with `aimAt(element, event)`
 * and `dropOn(element)`, or nothing to refuse. A finger lifts by resting; otherwise it scrolls.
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
      held = lift(source, down);
      if (!held) return gesture.abort();
      isCarrying = true;
      ghost = held.drawsItself ? null : container.appendChild(ghostOf(source));
      follow(event);
    }

    function follow(event) {
      ghost?.style.setProperty("translate", `${event.clientX}px ${event.clientY}px`);
      held.aimAt(under(event), event);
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
      if (held) return follow(event);
      if (Math.hypot(event.clientX - down.clientX, event.clientY - down.clientY) <= SLACK_PX) return;
      if (hold) finish(null);
      else begin(event);
    });
    listen("pointerup", event => event.isPrimary && finish(under(event)));
    listen("pointercancel", () => finish(null));
    listen("keydown", event => event.key === "Escape" && finish(null));
  });
}

const under = event => document.elementFromPoint(event.clientX, event.clientY);

function ghostOf(source) {
  const ghost = source.cloneNode(true);
  ghost.classList.remove("selected");
  ghost.classList.add("ghost");
  ghost.inert = true;
  delete ghost.dataset.part;
  return ghost;
}

function scrollNearEdges(scroller, {clientX, clientY}) {
  const push = (at, low, high) => Math.min(0, at - low - EDGE_PX) + Math.max(0, at - high + EDGE_PX);
  const {left, right, top, bottom} = scroller.getBoundingClientRect();
  scroller.scrollBy(push(clientX, left, right), push(clientY, top, bottom));
  scrollBy(0, push(clientY, 0, innerHeight));
}
