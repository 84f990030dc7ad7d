// Random plane shapes as problem text, with their areas found along scan lines.

/** On a coarse lattice, outlines coincide and touch all the time. */
export function randomShape(random, { depth, lattice, scale = 1, offset = 0 }) {
  const number = (from, to) => {
    const value = from + (to - from) * random();
    return lattice ? Math.round(value * lattice) / lattice : value;
  };
  const point = ([x, y]) => `(${offset + scale * x}, ${offset + scale * y})`;
  const polygon = (text, corners) => ({
    text,
    heights: corners.map(([, y]) => y),
    holds: (x, y) => crossingsOf(corners, y).filter((at) => at < x).length % 2 === 1,
    crossings: (y) => crossingsOf(corners, y),
  });

  function primitive() {
    const choice = random();
    const [x, y, a, b] = [number(-1, 1), number(-1, 1), number(0.25, 1.25), number(0.25, 1.25)];
    if (choice < 0.3) {
      const corners = [
        [x - a, y - b],
        [x + a, y - b],
        [x + a, y + b],
        [x - a, y + b],
      ];
      return polygon(`rectangle(${point(corners[0])}, ${point(corners[2])})`, corners);
    }
    if (choice < 0.55) {
      const corners = [
        [x - a, y - number(0, 1)],
        [x + b, y],
        [x + number(-0.25, 0.25), y + a + b],
      ];
      return polygon(`polygon([${corners.map(point).join(', ')}])`, corners);
    }
    const height = choice < 0.85 ? a : b;
    return {
      text: `ellipse(${point([x, y])}, (${scale * a}, ${scale * height}))`,
      heights: [y - height, y + height],
      holds: (px, py) => ((px - x) / a) ** 2 + ((py - y) / height) ** 2 < 1,
      crossings: (py) =>
        [-1, 1]
          .map((sign) => x + sign * a * Math.sqrt(1 - ((py - y) / height) ** 2))
          .filter(Number.isFinite),
    };
  }

  function build(level) {
    if (level === 0) return primitive();
    const operator = '++--&'[Math.floor(5 * random())];
    return combined(build(level - 1), operator, build(Math.floor(level * random())));
  }
  return build(depth);
}

export function combined(left, operator, right) {
  const rule = { '+': (a, b) => a || b, '-': (a, b) => a && !b, '&': (a, b) => a && b }[operator];
  return {
    text: `(${left.text} ${operator} ${right.text})`,
    heights: [...left.heights, ...right.heights],
    holds: (x, y) => rule(left.holds(x, y), right.holds(x, y)),
    crossings: (y) => [...left.crossings(y), ...right.crossings(y)],
  };
}

function crossingsOf(corners, y) {
  return corners.flatMap(([x0, y0], i) => {
    const [x1, y1] = corners[(i + 1) % corners.length];
    return y0 < y === y1 < y ? [] : [x0 + ((x1 - x0) * (y - y0)) / (y1 - y0)];
  });
}

/** Before scaling. The lines crowd towards the heights at which the width is not smooth. */
export function scannedArea({ heights, holds, crossings }, lines = 100) {
  const widthAt = (y) => {
    const xs = crossings(y).sort((a, b) => a - b);
    return xs.slice(1).reduce((sum, x, i) => sum + (holds((x + xs[i]) / 2, y) ? x - xs[i] : 0), 0);
  };
  const levels = [...new Set(heights)].sort((a, b) => a - b);
  let area = 0;
  levels.slice(1).forEach((top, i) => {
    const height = top - levels[i];
    for (let line = 0; line < lines; line++) {
      const s = (line + 0.5) / lines;
      area +=
        (widthAt(levels[i] + height * s * s * (3 - 2 * s)) * height * 6 * s * (1 - s)) / lines;
    }
  });
  return area;
}
