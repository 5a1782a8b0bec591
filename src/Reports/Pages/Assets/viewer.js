
// The viridis colour map (public domain), at equal steps.
const STOPS = ['#440154', '#482878', '#3e4989', '#31688e', '#26828e', '#1f9e89', '#35b779', '#6ece58', '#b5de2b', '#fde725'];
const PALETTE = Uint8Array.from({ length: 3 * 256 }, (_, i) => {
  const place = Math.floor(i / 3) / 255 * (STOPS.length - 1), stop = Math.min(Math.floor(place), STOPS.length - 2);
  const [from, to] = [stop, stop + 1].map(index => parseInt(STOPS[index].substr(1 + 2 * (i % 3), 2), 16));
  return Math.round(from + (place - stop) * (to - from));
});

const decode = (text, Type) => new Type(Uint8Array.from(atob(text), character => character.charCodeAt(0)).buffer);
const dot = (a, b) => a[0] * b[0] + a[1] * b[1] + a[2] * b[2];
const cross = (a, b) => [a[1] * b[2] - a[2] * b[1], a[2] * b[0] - a[0] * b[2], a[0] * b[1] - a[1] * b[0]];
const unit = a => Array.from(a, component => component / Math.hypot(...a));

function format(value, digits = 4) {
  const size = Math.abs(value), rounded = Number(value.toPrecision(digits));
  return (size === 0 || (size >= 1e-3 && size < 1e5) ? String(rounded) : rounded.toExponential().replace('+', '')).replaceAll('-', '−');
}

// The two ends of a scale, and round values between them that keep clear of the ends.
function ticks(least, greatest) {
  const span = greatest - least, decade = 10 ** Math.floor(Math.log10(span / 6));
  const step = decade * [1, 2, 5, 10].find(multiple => span / (multiple * decade) <= 6), first = Math.ceil(least / step);
  const round = Array.from({ length: 7 }, (_, i) => (first + i) * step);
  return [least, ...round.filter(value => value > least + span / 16 && value < greatest - span / 16), greatest];
}

// One picture of a deformed surface, with its controls. Lengths are in units of the surface's diagonal, from its centre.
class Viewer {
  constructor(root) {
    const data = root.dataset;
    this.find = selector => root.querySelector(selector);
    this.canvas = this.find('canvas');
    this.points = decode(data.points, Float32Array);
    this.displacements = decode(data.displacements, Float32Array);
    this.obstacle = decode(data.obstacle, Float32Array);
    this.firstEye = decode(data.eye, Float32Array);
    this.isSolid = this.firstEye.length > 0;
    const Index = this.points.length / 3 > 65536 ? Uint32Array : Uint16Array;
    [this.triangles, this.outline, this.lines] = [data.triangles, data.outline, data.lines].map(text => decode(text, Index));

    // The slider's middle shows the largest displacement as 6 % of the size, and never less than it is.
    const largest = this.displacements.reduce((most, component) => Math.max(most, Math.abs(component)), 0);
    this.visible = largest > 0 ? Math.max(1, Number((0.06 / largest).toPrecision(1))) : 1;
    this.hasGaps = data.magnification !== '';
    this.find('[name=mesh]').checked = this.lines.length > 0 && this.lines.length < 16000;
    this.find('[name=mesh]').disabled = this.lines.length === 0;
    this.find('.scale i').style.background = `linear-gradient(to top, ${STOPS})`;
    this.listen();
    this.colour();
    this.magnify(this.hasGaps ? Number(data.magnification) : this.visible);
    this.reset();
    this.draw();
  }

  listen() {
    const on = (selector, type, action) => this.find(selector).addEventListener(type, event => { action(event); this.redraw(); });
    on('select', 'change', () => this.colour());
    on('[name=magnification]', 'input', event => this.magnify(Number((event.target.value * this.visible).toPrecision(2))));
    on('[name=true-scale]', 'click', () => this.magnify(1));
    on('[name=mesh]', 'change', () => {});
    on('[name=in]', 'click', () => this.zoomBy(1.5, 0, 0));
    on('[name=out]', 'click', () => this.zoomBy(1 / 1.5, 0, 0));
    on('[name=reset]', 'click', () => this.reset());
    on('canvas', 'pointerdown', event => { this.canvas.setPointerCapture(event.pointerId); this.grip = event; });
    on('canvas', 'lostpointercapture', () => { this.grip = null; });
    this.canvas.addEventListener('pointermove', event => this.grip ? this.drag(event) : this.read(event));
    this.canvas.addEventListener('pointerleave', () => { this.find('.readout').textContent = ''; });
    this.canvas.addEventListener('wheel', event => {
      if (!event.ctrlKey && !event.metaKey) return;
      event.preventDefault();
      this.zoomBy(Math.exp(-Math.sign(event.deltaY) * Math.min(Math.abs(event.deltaY) / 100, 0.3)),
        event.offsetX - this.canvas.clientWidth / 2, event.offsetY - this.canvas.clientHeight / 2);
      this.redraw();
    }, { passive: false });
    addEventListener('resize', () => { this.fit(); this.redraw(); });
  }

  colour() {
    const option = this.find('select').selectedOptions[0], least = Number(option.dataset.least), greatest = Number(option.dataset.greatest);

    // A field that varies by rounding alone is drawn as the constant that it is.
    const size = Math.max(Math.abs(least), Math.abs(greatest)), varies = greatest - least > 1e-8 * size;
    const digits = varies ? 4 + Math.max(0, Math.floor(Math.log10(size / (greatest - least)))) : 4;
    this.field = { name: option.text, digits, levels: decode(option.dataset.levels, Uint16Array), valueOf: level => least + level * (greatest - least) };
    if (!varies) this.field.levels.fill(32768);
    this.find('.scale ol').replaceChildren(...(varies ? ticks(least, greatest) : [least]).map(value => {
      const label = Object.assign(document.createElement('li'), { textContent: format(Math.abs(value) < 1e-8 * size ? 0 : value, digits) });
      label.style.bottom = `${varies ? 100 * (value - least) / (greatest - least) : 50}%`;
      return label;
    }));
  }

  magnify(factor) {
    this.magnification = factor;
    this.find('[name=magnification]').value = factor / this.visible;
    this.find('output').textContent = `× ${format(factor)}`;
  }

  reset() {
    const eye = this.isSolid ? unit(this.firstEye.subarray(0, 3)) : [0, 0, 1];
    const right = this.isSolid ? unit(cross(this.firstEye.subarray(3), eye)) : [1, 0, 0];
    this.axes = [right, cross(eye, right), eye];
    this.fit();
  }

  // Chooses the zoom and the shift that show the surface before and after its deformation.
  fit() {
    [this.zoom, this.shift] = [1, [0, 0]];
    const low = [Infinity, Infinity], high = [-Infinity, -Infinity];
    for (const screen of [this.project(0, 1, [0, 0]), this.project(this.magnification, 1, [0, 0])]) {
      screen.forEach((value, i) => {
        if (i % 3 < 2) [low[i % 3], high[i % 3]] = [Math.min(low[i % 3], value), Math.max(high[i % 3], value)];
      });
    }
    this.zoom = 0.86 * Math.min(this.canvas.clientWidth / (high[0] - low[0]), this.canvas.clientHeight / (high[1] - low[1]));
    this.shift = [0, 1].map(axis => -this.zoom * (low[axis] + high[axis]) / 2);
  }

  zoomBy(factor, x, y) {
    this.zoom *= factor;
    this.shift = [x + factor * (this.shift[0] - x), y + factor * (this.shift[1] - y)];
  }

  drag(event) {
    const dx = event.clientX - this.grip.clientX, dy = event.clientY - this.grip.clientY;
    this.grip = event;
    if (this.isSolid && !event.shiftKey) {
      this.turn(0, dx / 150);
      this.turn(1, -dy / 150);
    } else {
      this.shift = [this.shift[0] + dx, this.shift[1] + dy];
    }
    this.redraw();
  }

  // Rotates the side of the surface that faces the eye towards a screen axis.
  turn(axis, angle) {
    const [side, eye] = [this.axes[axis], this.axes[2]], [cos, sin] = [Math.cos(angle), Math.sin(angle)];
    this.axes[axis] = side.map((component, i) => cos * component + sin * eye[i]);
    this.axes[2] = eye.map((component, i) => cos * component - sin * side[i]);
  }

  read(event) {
    const density = this.raster.width / this.canvas.clientWidth, level = this.raster.levelAt(density * event.offsetX, density * event.offsetY);
    this.find('.readout').textContent = level === null ? '' : `${this.field.name} ≈ ${format(this.field.valueOf(level), this.field.digits - 1)}`;
  }

  project(magnification, density, centre, points = this.points, displacements = this.displacements) {
    const screen = new Float64Array(points.length), scale = density * this.zoom, point = [0, 0, 0];
    for (let i = 0; i < points.length; i += 3) {
      for (let axis = 0; axis < 3; axis++) point[axis] = points[i + axis] + magnification * displacements[i + axis];
      screen[i] = centre[0] + density * this.shift[0] + scale * dot(this.axes[0], point);
      screen[i + 1] = centre[1] + density * this.shift[1] - scale * dot(this.axes[1], point);
      screen[i + 2] = scale * dot(this.axes[2], point);
    }
    return screen;
  }

  redraw() {
    this.frame ??= requestAnimationFrame(() => { this.frame = null; this.draw(); });
  }

  // Two pixels to one smooth the edges; while the reader drags, one keeps up with the hand.
  draw() {
    const density = this.grip ? 1 : 2, [width, height] = [this.canvas.clientWidth, this.canvas.clientHeight].map(size => density * Math.max(size, 1));
    if (this.raster?.width !== width || this.raster.height !== height) {
      this.raster = new Raster(width, height);
      Object.assign(this.canvas, { width, height });
    }
    const centre = [width / 2, height / 2], screen = this.project(this.magnification, density, centre), context = this.canvas.getContext('2d');
    this.raster.clear();
    this.raster.triangles(screen, this.triangles, this.field.levels, PALETTE);
    if (this.find('[name=mesh]').checked) this.raster.lines(screen, this.lines, 255, 0.15 * density, 1);
    this.raster.lines(this.project(0, density, centre), this.outline, 130, 0.55, density);
    this.raster.lines(screen, this.outline, 30, 0.85, density);
    context.putImageData(this.raster.image, 0, 0);
    this.drawObstacle(context, density, centre);
    this.drawAxes(context, density, height);
  }

  // A band behind the obstacle's edge. Gaps are not magnified, so with gaps it is true only at true scale.
  drawObstacle(context, density, centre) {
    if (this.hasGaps && this.magnification > 1) return;
    context.beginPath();
    for (let i = 0; i < this.obstacle.length; i += 12) {
      for (const [end, depth] of [[i, 0], [i + 6, 0], [i + 6, 14], [i, 14]]) {
        const [x, y] = this.project(depth / this.zoom, density, centre, this.obstacle.subarray(end, end + 3), this.obstacle.subarray(end + 3, end + 6));
        context[end === i && depth === 0 ? 'moveTo' : 'lineTo'](x, y);
      }
    }
    context.globalCompositeOperation = 'destination-over';
    context.fillStyle = '#c3cbd4';
    context.fill();
    context.globalCompositeOperation = 'source-over';
  }

  drawAxes(context, density, height) {
    const [x, y, length] = [42 * density, height - 42 * density, 24 * density];
    Object.assign(context, { font: `${12 * density}px sans-serif`, textAlign: 'center', textBaseline: 'middle', fillStyle: '#5b6876', strokeStyle: '#5b6876', lineWidth: density });
    [...(this.isSolid ? 'xyz' : 'xy')].forEach((name, axis) => {
      const [dx, dy] = [length * this.axes[0][axis], -length * this.axes[1][axis]];
      context.stroke(new Path2D(`M${x} ${y}l${dx} ${dy}`));
      context.fillText(name, x + 1.35 * dx, y + 1.35 * dy);
    });
  }
}

document.querySelectorAll('.viewer').forEach(root => new Viewer(root));
