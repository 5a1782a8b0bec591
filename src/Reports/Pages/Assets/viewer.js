
// The viridis colour map (public domain), at equal steps.
const STOPS = ['#440154', '#482878', '#3e4989', '#31688e', '#26828e', '#1f9e89', '#35b779', '#6ece58', '#b5de2b', '#fde725'];
const channelsOf = colour => [1, 3, 5].map(start => parseInt(colour.substr(start, 2), 16));
const PALETTE = Uint8Array.from({ length: 3 * 256 }, (_, i) => {
  const place = Math.floor(i / 3) / 255 * (STOPS.length - 1), stop = Math.min(Math.floor(place), STOPS.length - 2);
  const [from, to] = [stop, stop + 1].map(index => channelsOf(STOPS[index])[i % 3]);
  return Math.round(from + (place - stop) * (to - from));
});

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

// One picture of a deformed surface, with its controls.
class Viewer {
  constructor(root) {
    this.find = selector => root.querySelector(selector);
    this.isOn = name => this.find(`[name=${name}]`).checked;
    this.canvas = this.find('canvas');
    this.states = readStates(root);
    this.firstEye = decode(root.dataset.eye, Float32Array);
    this.isSolid = this.firstEye.length > 0;
    this.hasGaps = 'gaps' in root.dataset;

    // The slider's middle shows the largest displacement as 6 % of the size, and never less than it is.
    // Only a body that has run away by several sizes is brought nearer, or it would shrink to a dot.
    const largest = Math.max(...this.states.map(state => state.displacements.reduce((most, value) => Math.max(most, Math.abs(value)), 0)));
    const fitting = largest > 0 ? Number((0.06 / largest).toPrecision(1)) : 1;
    this.visible = largest > 5 ? fitting : Math.max(1, fitting);
    this.offerControls(this.states.at(-1));
    this.listen();
    this.show(this.states.length - 1);
    this.magnify(this.hasGaps ? Math.min(1, this.visible) : this.visible);
    this.reset();
    this.draw();
  }

  offerControls(state) {
    const { lines, apart } = state.shape, kinds = kindsOfMarks(state);
    const offered = { mesh: lines.length > 0, marks: kinds.length > 0, apart: apart.length > 0, common: this.states.length > 1 };
    for (const name in offered) this.find(`[name=${name}]`).parentElement.hidden = !offered[name];
    this.find('[name=mesh]').checked = lines.length < 16000;
    this.find('.scale i').style.background = `linear-gradient(to top, ${STOPS})`;
    this.find('.key').innerHTML = kinds.map(kind => MARKS[kind]).map(mark => `<li><b style="color:${mark.colour}">${mark.sign}</b>${mark.name}`).join('');
  }

  show(place) {
    this.state = this.states[place];
    this.find(':scope > p span').textContent = this.state.shape.note;
    this.colour();
  }

  listen() {
    const on = (selector, type, action) => this.find(selector).addEventListener(type, event => { action(event); this.redraw(); });
    on('select', 'change', () => this.colour());
    on('[name=common]', 'change', () => this.colour());
    on('[name=magnification]', 'input', event => this.magnify(Number((event.target.value * this.visible).toPrecision(2))));
    on('[name=true-scale]', 'click', () => this.magnify(1));
    on('[name=mesh]', 'change', () => {});
    on('[name=marks]', 'change', () => {});
    on('[name=apart]', 'change', () => this.fit());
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
    const { selectedIndex, value: name } = this.find('select');
    const ends = (this.isOn('common') ? this.states : [this.state]).flatMap(state => state.ranges[selectedIndex]);
    const least = Math.min(...ends), greatest = Math.max(...ends);

    // A field that varies by rounding alone is drawn as the constant that it is.
    const size = Math.max(Math.abs(least), Math.abs(greatest)), varies = greatest - least > 1e-8 * size;
    const digits = varies ? 4 + Math.max(0, Math.floor(Math.log10(size / (greatest - least)))) : 4;
    const levels = this.state.valuesOf(selectedIndex).map(value => varies ? (value - least) / (greatest - least) : 0.5);
    this.field = { name, digits, levels, valueOf: level => least + level * (greatest - least) };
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

  // Chooses the zoom and the shift that show the surface before its deformation and in every step, with the obstacles.
  fit() {
    [this.zoom, this.shift] = [1, [0, 0]];
    const low = [Infinity, Infinity], high = [-Infinity, -Infinity], view = { density: 1, centre: [0, 0] };
    const bodies = this.states.map(state => this.projectBody(view, state, this.magnification));
    const obstacles = this.showsObstacle() ? this.states.map(state => this.projectObstacle(view, state)) : [];
    for (const screen of [this.projectBody(view, this.state, 0), ...bodies, ...obstacles]) {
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

  projectBody(view, { shape, displacements }, magnification) {
    const apart = this.isOn('apart');
    return this.project(view, shape.points.length, i => shape.points[i] + magnification * displacements[i] + (apart ? shape.apart[i] : 0));
  }

  projectObstacle(view, { obstacle }) {
    return this.project(view, obstacle.points.length, i => obstacle.points[i] + this.magnification * obstacle.travels[i]);
  }

  // Gaps are not magnified, so with gaps an obstacle is true only at true scale.
  showsObstacle() {
    return !(this.hasGaps && this.magnification > 1) && !this.isOn('apart');
  }

  project({ density, centre }, length, coordinate) {
    const screen = new Float64Array(length), scale = density * this.zoom, point = [0, 0, 0];
    for (let i = 0; i < length; i += 3) {
      for (let axis = 0; axis < 3; axis++) point[axis] = coordinate(i + axis);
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
    const { raster, state } = this, { shape, obstacle } = state, context = this.canvas.getContext('2d');
    const view = { density, centre: [width / 2, height / 2] }, screen = this.projectBody(view, state, this.magnification);
    const pen = new MarkPen(context, raster, screen, density, vector => [dot(this.axes[0], vector), -dot(this.axes[1], vector)]);
    const marked = this.isOn('marks'), pieces = marked && this.showsObstacle() ? obstacle.pieces : [];
    raster.clear();
    raster.triangles(screen, shape.triangles, this.field.levels, PALETTE);
    if (this.isOn('mesh')) raster.lines(screen, shape.lines, [255, 255, 255], 0.15 * density, 1);
    raster.lines(this.projectBody(view, state, 0), shape.outline, [130, 130, 130], 0.55, density);
    raster.lines(screen, shape.outline, [30, 30, 30], 0.85, density);
    if (marked) pen.contact(shape, this.isSolid);
    if (this.isSolid) raster.veil(this.projectObstacle(view, state), pieces, channelsOf(MARKS.obstacle.colour), 0.55);
    context.putImageData(raster.image, 0, 0);
    if (!this.isSolid) pen.band(pieces, this.projectObstacle(view, state), obstacle.inwards);
    if (marked) {
      pen.supports(shape);
      pen.loads(shape, state.arrows);
    }
    this.drawAxes(context, density, height);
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

const viewers = Array.from(document.querySelectorAll('.viewer'), root => new Viewer(root));

// The slider moves every picture, and every plot that has frames, to one of the steps that its list names.
document.querySelector('.slider input')?.addEventListener('input', ({ target }) => {
  target.nextElementSibling.textContent = target.dataset.steps.split('|')[target.value];
  document.querySelectorAll('[data-frame]').forEach(frame => frame.setAttribute('display', frame.dataset.frame === target.value ? 'inline' : 'none'));
  for (const viewer of viewers) {
    viewer.show(target.value);
    viewer.redraw();
  }
});
