// Where things go in the ring. Angles are in turns, clockwise from the top.

export const point = (turn, radius) => [radius * Math.sin(2 * Math.PI * turn), -radius * Math.cos(2 * Math.PI * turn)];

export function arc(from, to, inner, outer) {
  to = Math.min(to, from + 0.9999);
  const large = to - from > 0.5 ? 1 : 0;
  return `M${point(from, outer)}A${outer},${outer} 0 ${large} 1 ${point(to, outer)}L${point(to, inner)}A${inner},${inner} 0 ${large} 0 ${point(from, inner)}Z`;
}

// A [from, to] for each weight, with gaps between them.
export function spread(weights, from, to, gap) {
  gap = Math.min(gap, (0.3 * (to - from)) / weights.length);
  const scale = (to - from - gap * (weights.length - 1)) / weights.reduce((sum, weight) => sum + weight, 0);
  let at = from - gap;
  return weights.map((weight) => [(at += gap), (at += weight * scale)]);
}

const GOLDEN_TURN = 0.381966;
const onSpiral = (index) => point(index * GOLDEN_TURN, Math.sqrt(index + 0.5));

// Each group as a disc of dots, the discs packed around the origin. Dots lie about 1.8 apart.
function pack(groups) {
  const discs = [];
  let tried = 0;
  for (const rows of groups) {
    const radius = Math.sqrt(rows.length) + 1.1;
    const free = ([x, y]) => discs.every((disc) => Math.hypot(x - disc.x, y - disc.y) > radius + disc.radius);
    // Not from the very middle each time, or a name with thousands of papers would be slow to draw.
    tried = Math.max(0, tried - 400);
    while (!free(onSpiral(tried))) tried++;
    const [x, y] = onSpiral(tried);
    discs.push({ rows, radius, x, y });
  }
  const middle = (axis) => (Math.min(...discs.map((disc) => disc[axis] - disc.radius)) + Math.max(...discs.map((disc) => disc[axis] + disc.radius))) / 2;
  const [x, y] = [middle("x"), middle("y")];
  for (const disc of discs) Object.assign(disc, { x: disc.x - x, y: disc.y - y });
  return { discs, radius: Math.max(...discs.map((disc) => Math.hypot(disc.x, disc.y) + disc.radius)) };
}

// The groups of one or two sides, next to each other within `room` of the middle.
export function placePapers(sides, room) {
  const packed = sides.map(pack);
  const between = packed.length > 1 ? 2.5 : 0;
  const width = packed.reduce((sum, side) => sum + 2 * side.radius, between);
  const scale = Math.min((2 * room) / width, 15);
  const places = new Map(), discs = [];
  packed.forEach((side, column) => {
    const shift = (column ? 1 : -1) * (width / 2 - side.radius);
    for (const disc of side.discs) {
      const [x, y] = [(disc.x + shift) * scale, disc.y * scale];
      discs.push({ rows: disc.rows, column, x, y, radius: (disc.radius - 0.2) * scale });
      disc.rows.forEach((row, index) => {
        const offset = disc.rows.length > 1 ? onSpiral(index) : [0, 0];
        places.set(row, [x + offset[0] * scale, y + offset[1] * scale]);
      });
    }
  });
  return { places, discs, dot: Math.max(1.2, Math.min(0.55 * scale, 7)) };
}
