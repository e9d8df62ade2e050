// The second half of a double click or a double key press must not act on what the first half brought up.

// Milliseconds: more than a slow double click takes, and less than reading a question does.
const PAUSE = 1000;
// Presses that follow one another this closely are a key held down, though a remote desktop does not say so.
const BURST = 300;
const SAME_SPOT = 24;
let last = null, until = 0, timer;

// Call this when the screen has changed under the reviewer's hand.
export function hold(time = PAUSE) {
  until = performance.now() + time;
  document.body.classList.toggle("held", time > 0);
  clearTimeout(timer);
  if (time > 0) timer = setTimeout(hold, time, 0);
}

// Of a key, or of a click as {x, y}. Any other input shows that the reviewer has moved on.
export function isEcho(input) {
  const left = until - performance.now();
  const echoes = left > 0 && (input === last || Math.hypot(input.x - last?.x, input.y - last?.y) < SAME_SPOT);
  last = input;
  hold(echoes ? Math.max(left, BURST) : 0);
  return echoes;
}

addEventListener("click", (event) => {
  // A click that a key made has been judged as that key.
  if (event.detail === 0 || !isEcho({ x: event.clientX, y: event.clientY })) return;
  event.preventDefault();
  event.stopPropagation();
}, { capture: true });
