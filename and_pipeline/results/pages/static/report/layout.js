// Places labelled nodes so that linked ones are near and none covers another. Nothing in it is random.
const GOLDEN_ANGLE = Math.PI * (3 - Math.sqrt(5));

// A group number for each node, 0 for the largest: groups join while that raises modularity.
export function groupsOf(size, links) {
  let groups = Array.from({ length: size }, (_, node) => node);
  const total = links.reduce((sum, [, , weight]) => sum + 2 * weight, 0);
  for (;;) {
    const degrees = new Array(size).fill(0), between = new Map();
    for (const [source, target, weight] of links) {
      const [low, high] = [groups[source], groups[target]].sort((a, b) => a - b);
      degrees[low] += weight;
      degrees[high] += weight;
      if (low !== high) between.set(low * size + high, (between.get(low * size + high) ?? 0) + weight);
    }
    let best = { gain: 0 };
    for (const [key, weight] of between) {
      const [low, high] = [Math.floor(key / size), key % size];
      const gain = weight - (degrees[low] * degrees[high]) / total;
      if (gain > best.gain) best = { gain, low, high };
    }
    if (best.gain === 0) break;
    groups = groups.map((group) => (group === best.high ? best.low : group));
  }
  const members = (group) => groups.filter((other) => other === group).length;
  const order = [...new Set(groups)].sort((a, b) => members(b) - members(a));
  return groups.map((group) => order.indexOf(group));
}

// Shortest paths, on which a strong link is short and one between groups is long.
function distances(groups, links) {
  const apart = groups.map((_, one) => groups.map((_, other) => (one === other ? 0 : Infinity)));
  for (const [source, target, weight] of links) {
    apart[source][target] = apart[target][source] = (groups[source] === groups[target] ? 0.8 : 2) + 0.6 / Math.sqrt(weight);
  }
  for (const [via, fromVia] of apart.entries()) {
    for (const row of apart) for (const to of row.keys()) row[to] = Math.min(row[to], row[via] + fromVia[to]);
  }
  // Those whom no path joins are drawn as if a long one did, and a long chain may curl.
  const farthest = 1.5 + Math.sqrt(groups.length) * 0.75;
  return apart.map((row) => row.map((distance) => Math.min(distance, farthest)));
}

// Stress majorisation, from a spiral on which each group starts together.
function settle(groups, apart) {
  const order = [...groups.keys()].sort((a, b) => groups[a] - groups[b]);
  const points = groups.map((group, node) => {
    const [radius, angle] = [2 * Math.sqrt(group), group * GOLDEN_ANGLE], turn = order.indexOf(node) * GOLDEN_ANGLE;
    return [radius * Math.cos(angle) + 0.5 * Math.cos(turn), radius * Math.sin(angle) + 0.5 * Math.sin(turn)];
  });
  for (let round = 0; round < 300; round++) {
    for (const [node, [x, y]] of points.entries()) {
      let [sumX, sumY, weights] = [0, 0, 0];
      for (const [other, [otherX, otherY]] of points.entries()) {
        if (other === node) continue;
        const wanted = apart[node][other], stretch = wanted / (Math.hypot(x - otherX, y - otherY) || 1), weight = 1 / wanted ** 2;
        sumX += weight * (otherX + stretch * (x - otherX));
        sumY += weight * (otherY + stretch * (y - otherY));
        weights += weight;
      }
      points[node] = [sumX / weights, sumY / weights];
    }
  }
  return points;
}

// Turned so that the longest extent lies across the page.
function lyingDown(points) {
  const mean = (value) => points.reduce((sum, point) => sum + value(point), 0) / points.length;
  const [middleX, middleY] = [mean(([x]) => x), mean(([, y]) => y)];
  const covariance = mean(([x, y]) => (x - middleX) * (y - middleY));
  const angle = Math.atan2(2 * covariance, mean(([x, y]) => (x - middleX) ** 2 - (y - middleY) ** 2)) / 2;
  return points.map(([x, y]) => [x * Math.cos(angle) + y * Math.sin(angle), y * Math.cos(angle) - x * Math.sin(angle)]);
}

function spread(values, from, to) {
  const [low, high] = [Math.min(...values), Math.max(...values)];
  return values.map((value) => from + (to - from) * (high - low > 0.01 ? (value - low) / (high - low) : 0.5));
}

// The centre of each of the `boxes`, which are {width, height}. Earlier ones have the first choice of place.
export function placesOf(boxes, groups, links, width, height) {
  const points = lyingDown(settle(groups, distances(groups, links))).map((point) => (height > width ? point.toReversed() : point));
  const used = Math.min(width, 170 * Math.sqrt(boxes.length));
  const xs = spread(points.map(([x]) => x), (width - used) / 2 + 70, (width + used) / 2 - 70);
  const ys = spread(points.map(([, y]) => y), 35, height - 35);
  const placed = [];
  for (const [node, box] of boxes.entries()) {
    const isFree = (x, y) => x >= box.width / 2 && x <= width - box.width / 2 && y >= box.height / 2 && placed.every((other) =>
      Math.abs(x - other.x) >= (box.width + other.width) / 2 || Math.abs(y - other.y) >= (box.height + other.height) / 2);
    // There is always room further down, and the map grows to hold it.
    for (let step = 0; placed.length === node; step++) {
      const [radius, angle] = [3 * Math.sqrt(step), step * GOLDEN_ANGLE];
      const [x, y] = [xs[node] + 1.5 * radius * Math.cos(angle), ys[node] + radius * Math.sin(angle)];
      if (isFree(x, y)) placed.push({ ...box, x, y });
    }
  }
  return placed;
}
