
// Reads the data that Viewer.cs writes. Lengths are in units of the surface's diagonal, from its centre.
const decode = (text, Type) => new Type(Uint8Array.from(atob(text), character => character.charCodeAt(0)).buffer);

// Vectors that are given as a unit and whole multiples of it.
function unpack(text) {
  const [unit, multiples = ''] = text.split(' ');
  return Float32Array.from(decode(multiples, Int16Array), multiple => unit * multiple);
}

// What is the same in several steps: the triangles, and the points that carry marks.
function readShape(data) {
  const points = decode(data.points, Float32Array), Index = points.length / 3 > 65536 ? Uint32Array : Uint16Array;
  const [triangles, outline, lines, supports, loads] =
    [data.triangles, data.outline, data.lines, data.supports, data.loads].map(text => decode(text, Index));
  const [apart, holds, outwards] = [data.apart, data.holds, data.outwards].map(unpack);
  const contact = decode(data.contact, Uint8Array);
  return { points, triangles, outline, lines, supports, loads, apart, holds, outwards, contact, note: data.note };
}

function readState(data, shape) {
  const ranges = data.ranges.split(',').map(range => range.split(' ').map(Number)), count = shape.points.length / 3;
  const bytes = decode(data.levels, Uint8Array), isFine = bytes.length > count * ranges.length;
  const levels = isFine ? new Uint16Array(bytes.buffer) : bytes;
  const [displacements, arrows, inwards, travels] = [data.displacements, data.arrows, data.inwards, data.travels].map(unpack);
  const obstacle = { points: decode(data.obstacle, Float32Array), pieces: decode(data.pieces, Uint16Array), inwards, travels };
  const valuesOf = field => Float64Array.from(
    levels.subarray(field * count, (field + 1) * count),
    level => ranges[field][0] + level / (isFine ? 65535 : 255) * (ranges[field][1] - ranges[field][0]));
  return { shape, ranges, valuesOf, displacements, arrows, obstacle };
}

// One state for each place of the slider. Each belongs to the last shape before it.
function readStates(root) {
  const states = [];
  let shape;
  for (const element of root.querySelectorAll('template')) {
    if (element.className === 'shape') shape = readShape(element.dataset);
    else states.push(readState(element.dataset, shape));
  }
  return states;
}
