'use strict';

// Draws triangles and lines with a depth buffer, in plain arithmetic, so that the page needs no graphics card.
// A vertex is three numbers in `screen`: x and y in pixels, and a depth that grows towards the eye.
class Raster {
  constructor(width, height) {
    this.width = width;
    this.height = height;
    this.image = new ImageData(width, height);
    this.depths = new Float32Array(width * height);
    this.levels = new Float32Array(width * height);
  }

  clear() {
    this.image.data.fill(0);
    this.depths.fill(-Infinity);
  }

  // The level, from 0 to 1, of the field at a pixel; null beside the surface.
  levelAt(x, y) {
    const pixel = Math.floor(y) * this.width + Math.floor(x);
    return this.depths[pixel] > -Infinity ? this.levels[pixel] : null;
  }

  // Whether the surface is in front of a depth all around a pixel. At its rim, as seen, it is not.
  hides(x, y, depth) {
    return [[-3, -3], [3, -3], [-3, 3], [3, 3]].every(([dx, dy]) => this.depths[Math.floor(y + dy) * this.width + Math.floor(x + dx)] > depth);
  }

  // Colours each pixel by its own interpolated level, from 0 to 1.
  triangles(screen, corners, levels, palette) {
    const pixels = this.image.data;
    this.cover(screen, corners, 0, (pixel, depth, shade, i, s, t) => {
      const mixed = (1 - s - t) * levels[corners[i]] + s * levels[corners[i + 1]] + t * levels[corners[i + 2]];
      const level = Math.min(1, Math.max(0, mixed)), colour = 3 * Math.round(255 * level);
      this.depths[pixel] = depth;
      this.levels[pixel] = level;
      for (let channel = 0; channel < 3; channel++) pixels[4 * pixel + channel] = shade * palette[colour + channel];
      pixels[4 * pixel + 3] = 255;
    });
  }

  // Lays a colour over what is behind some triangles, once in each pixel; with a spacing, only in diagonal stripes.
  veil(screen, corners, colour, opacity, spacing = 0, slant = 1) {
    const done = new Uint8Array(corners.length > 0 ? this.depths.length : 0);
    this.cover(screen, corners, spacing > 0 ? 1 : -1, (pixel, depth, shade) => {
      const stripe = pixel % this.width + slant * Math.floor(pixel / this.width) + this.height;
      if (done[pixel]++ || (spacing > 0 && stripe % spacing >= spacing / 4)) return;
      this.blend(pixel, colour, opacity, shade);
    });
  }

  blend(pixel, colour, opacity, shade = 1) {
    const pixels = this.image.data, below = pixels[4 * pixel + 3] / 255 * (1 - opacity);
    for (let channel = 0; channel < 3; channel++) {
      pixels[4 * pixel + channel] = (below * pixels[4 * pixel + channel] + opacity * shade * colour[channel]) / (below + opacity);
    }
    pixels[4 * pixel + 3] = 255 * (below + opacity);
  }

  // Paints the pixels of triangles that nothing hides when they are lifted towards the eye. Facets darken as they turn from the light.
  cover(screen, corners, lift, paint) {
    const { width, height, depths } = this;
    for (let i = 0; i < corners.length; i += 3) {
      const a = corners[i], b = corners[i + 1], c = corners[i + 2];
      const ax = screen[3 * a], ay = screen[3 * a + 1], az = screen[3 * a + 2];
      const ux = screen[3 * b] - ax, uy = screen[3 * b + 1] - ay, uz = screen[3 * b + 2] - az;
      const vx = screen[3 * c] - ax, vy = screen[3 * c + 1] - ay, vz = screen[3 * c + 2] - az;
      const nx = uy * vz - uz * vy, ny = uz * vx - ux * vz, area = ux * vy - uy * vx;
      if (!(Math.abs(area) > 1e-9)) continue;
      const facing = Math.abs(-0.25 * nx - 0.4 * ny + 0.88 * area) / Math.sqrt(nx * nx + ny * ny + area * area);
      const shade = Math.min(1, 0.6 + 0.46 * facing);
      const left = Math.max(0, Math.ceil(ax + Math.min(0, ux, vx) - 0.5)), right = Math.min(width - 1, ax + Math.max(0, ux, vx) - 0.5);
      const top = Math.max(0, Math.ceil(ay + Math.min(0, uy, vy) - 0.5)), bottom = Math.min(height - 1, ay + Math.max(0, uy, vy) - 0.5);
      for (let y = top; y <= bottom; y++) {
        for (let x = left; x <= right; x++) {
          // The pixel's centre is a + s u + t v.
          const dx = x + 0.5 - ax, dy = y + 0.5 - ay;
          const s = (dx * vy - dy * vx) / area, t = (ux * dy - uy * dx) / area;
          const pixel = y * width + x, depth = az + s * uz + t * vz;
          if (s < -1e-6 || t < -1e-6 || s + t > 1 + 1e-6 || depth + lift <= depths[pixel]) continue;
          paint(pixel, depth, shade, i, s, t);
        }
      }
    }
  }

  // Blends lines over the triangles, where those do not hide them. With a dash's length they are dashed.
  lines(screen, ends, colour, opacity, thickness, dash = 0) {
    const { width, height, depths } = this;
    for (let i = 0; i < ends.length; i += 2) {
      const a = 3 * ends[i], b = 3 * ends[i + 1];
      const dx = screen[b] - screen[a], dy = screen[b + 1] - screen[a + 1], dz = screen[b + 2] - screen[a + 2];
      const flat = Math.abs(dx) > Math.abs(dy), start = screen[flat ? a : a + 1], run = flat ? dx : dy;
      const last = Math.min(flat ? width : height, Math.max(start, start + run));
      for (let along = Math.max(0, Math.round(Math.min(start, start + run))) + 0.5; along < last; along++) {
        if (dash > 0 && along % (2 * dash) > dash) continue;
        const t = (along - start) / run, depth = screen[a + 2] + t * dz + 3 * thickness + 1;
        const across = Math.round((flat ? screen[a + 1] + t * dy : screen[a] + t * dx) - thickness / 2);
        for (let side = across; side < across + thickness; side++) {
          const x = flat ? along - 0.5 : side, y = flat ? side : along - 0.5, pixel = y * width + x;
          if (x < 0 || x >= width || y < 0 || y >= height || depth < depths[pixel]) continue;
          this.blend(pixel, colour, opacity);
        }
      }
    }
  }
}
