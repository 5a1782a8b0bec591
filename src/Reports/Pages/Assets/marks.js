
// The symbols on a picture. Each kind has a shape of its own, so that they read without colour too.
const MARKS = {
  support: { sign: '△', name: 'prescribed displacement', colour: '#1c2733' },
  load: { sign: '➔', name: 'load', colour: '#d62839' },
  contact: { sign: '━', name: 'contact surface', colour: '#ff7a00' },
  against: { sign: '┅', name: 'the surface that it is against', colour: '#e040c8' },
  obstacle: { sign: '▇', name: 'obstacle', colour: '#b4bdc8' },
};

// The bits of a point's byte that stand for contact groups, and for the surfaces that they are against.
const SIDES = { contact: 0x55, against: 0xaa };

// The edges or triangles whose corners all lie on one contact surface of a side.
function onSide(shape, corners, count, side) {
  const kept = [];
  for (let i = 0; i < corners.length && shape.contact.length > 0; i += count) {
    const piece = corners.subarray(i, i + count);
    if (piece.reduce((bits, point) => bits & shape.contact[point], SIDES[side])) kept.push(...piece);
  }
  return kept;
}

function kindsOfMarks({ shape, obstacle }) {
  const has = side => shape.contact.some(bits => bits & SIDES[side]);
  const present = {
    support: shape.supports.length, load: shape.loads.length, contact: has('contact'), against: has('against'), obstacle: obstacle.pieces.length,
  };
  return Object.keys(MARKS).filter(kind => present[kind]);
}

// Draws the marks of one state over its raster. `screen` has the points in pixels, and `turn` takes a vector to the screen's axes.
class MarkPen {
  constructor(context, raster, screen, density, turn) {
    Object.assign(this, { context, raster, screen, density, turn });
    Object.assign(context, { lineCap: 'round', lineJoin: 'round' });
  }

  // Starts a symbol at a point, and returns its pixel. One behind the body is faint.
  begin(point) {
    const [x, y, depth] = this.screen.subarray(3 * point, 3 * point + 3);
    this.context.globalAlpha = this.raster.hides(x, y, depth + 10 * this.density) ? 0.22 : 1;
    return [x, y];
  }

  stroke(path, kind, thickness, fill) {
    const { context } = this, shape = new Path2D(path);
    Object.assign(context, { strokeStyle: MARKS[kind].colour, fillStyle: fill, lineWidth: thickness * this.density });
    if (fill) context.fill(shape);
    context.stroke(shape);
    context.globalAlpha = 1;
  }

  // A triangle with its tip at (x, y), whose base lies (dx, dy) from there and is `width` pixels to each side.
  static tip(x, y, dx, dy, width) {
    const across = width / (Math.hypot(dx, dy) || 1);
    return `M${x} ${y}l${dx - across * dy} ${dy + across * dx}l${2 * across * dy} ${-2 * across * dx}z`;
  }

  supports({ supports, holds }) {
    supports.forEach((point, i) => {
      const [dx, dy] = this.turn(holds.subarray(3 * i)).map(component => 11 * this.density * component);
      this.stroke(MarkPen.tip(...this.begin(point), dx, dy, 5 * this.density), 'support', 1.1, '#fff');
    });
  }

  // An arrow that pushes ends at its point, and one that pulls starts there. One along the surface stands a little off it.
  loads({ loads, outwards }, arrows) {
    loads.forEach((point, i) => {
      const [arrow, outward] = [arrows, outwards].map(vectors => vectors.subarray(3 * i, 3 * i + 3));
      const length = Math.hypot(...arrow), pull = dot(arrow, outward) / length;
      if (length < 0.05) return;
      const [dx, dy] = this.turn(arrow).map(component => 28 * this.density * component);
      const [offX, offY] = this.turn(outward).map(component => (Math.abs(pull) < 0.3 ? 7 : 1) * this.density * component);
      const [x, y] = this.begin(point), ahead = pull < -0.3 ? 0 : pull > 0.3 ? 1 : 0.5;
      const [endX, endY] = [x + offX + ahead * dx, y + offY + ahead * dy], head = Math.min(0.25 / length, 0.6);
      const tip = MarkPen.tip(endX, endY, -head * dx, -head * dy, 10 * head * length * this.density);
      this.stroke(`M${endX - dx} ${endY - dy}L${endX} ${endY}${tip}`, 'load', 1.4, MARKS.load.colour);
    });
  }

  // The edges of the contact surfaces are thick, and in a solid their faces are striped.
  contact(shape, isSolid) {
    for (const side of Object.keys(SIDES)) {
      const { raster, screen, density } = this, colour = channelsOf(MARKS[side].colour), isAgainst = side === 'against';
      if (isSolid) raster.veil(screen, onSide(shape, shape.triangles, 3, side), colour, 0.9, 10 * density, isAgainst ? -1 : 1);
      raster.lines(screen, onSide(shape, shape.outline, 2, side), colour, 1, 3 * density, isAgainst ? 6 * density : 0);
    }
  }

  // A band behind a plane obstacle's edge, from the pixels of the edge to those a little way inside.
  band(pieces, edge, inwards) {
    const { context } = this, at = (point, depth) =>
      this.turn(inwards.subarray(3 * point)).map((component, axis) => edge[3 * point + axis] + depth * this.density * component).join(' ');
    const path = Array.from({ length: pieces.length / 2 }, (_, i) => pieces.subarray(2 * i, 2 * i + 2))
      .map(([from, to]) => `M${at(from, 0)} ${at(to, 0)} ${at(to, 14)} ${at(from, 14)}z`).join('');
    context.globalCompositeOperation = 'destination-over';
    this.stroke(path, 'obstacle', 0.3, MARKS.obstacle.colour);
    context.globalCompositeOperation = 'source-over';
  }
}
