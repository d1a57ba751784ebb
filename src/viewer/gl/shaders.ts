/** Per-row textures are this wide, which every WebGL2 allows. */
export const TEXTURE_WIDTH = 2048;

/** Where the vertex shader's inputs are bound. */
export const Attribute = { X: 0, Y: 1, Row: 2 } as const;

/** The ways in which programs differ. */
export interface Variant {
  /** Coordinates arrive as the bits of 64-bit floats. */
  double: boolean;
  dots: boolean;
  /** Each row has a scale, where 0 hides it. */
  scaled: boolean;
}

const VERTEX = `
#if DOUBLE
layout(location = ${Attribute.X}) in uvec2 x;
layout(location = ${Attribute.Y}) in uvec2 y;

// A 64-bit float as the sum of two 32-bit ones: the top 23 bits of its fraction, and the other 29.
vec2 split(uvec2 bits) {
  uint exponent = (bits.y >> 20) & 0x7ffu;
  if (exponent < 949u) return vec2(0.0);
  uint head = (bits.y & 0x80000000u) | ((exponent - 896u) << 23);
  float high = uintBitsToFloat(head | ((bits.y & 0xfffffu) << 3) | (bits.x >> 29));
  return vec2(high, float(bits.x & 0x1fffffffu) * uintBitsToFloat(head - (52u << 23)));
}
#else
layout(location = ${Attribute.X}) in float x;
layout(location = ${Attribute.Y}) in float y;

vec2 split(float value) {
  return vec2(value, 0.0);
}
#endif

#if !DOTS
layout(location = ${Attribute.Row}) in uint row;
#endif

uniform highp sampler2D colors;
uniform highp sampler2D scales;
uniform highp sampler2D centroids;
uniform vec4 origin;
uniform mat3 matrix;
uniform vec2 nudge;
uniform vec4 ink;
uniform float opacity;
uniform float one;
uniform bool picking;
uniform uint firstRow;
uniform float dotSize;
uniform float dotShare;

out vec4 color;
#if DOTS
out vec2 diameters;
#endif

// Points are (high x, high y, low x, low y). The factor, always 1, stops a compiler from regrouping the sum.
vec2 difference(vec4 a, vec4 b) {
  return (a.xy - b.xy) * one + (a.zw - b.zw);
}

// From 0 to 1, evenly, and the same for a row in every frame.
float lottery(uint n) {
  n = (n ^ (n >> 16)) * 0x7feb352du;
  n = (n ^ (n >> 15)) * 0x846ca68bu;
  return float((n ^ (n >> 16)) >> 8) / 16777216.0;
}

void main() {
#if DOTS
  uint row = uint(gl_VertexID);
#endif
  ivec2 texel = ivec2(row & ${TEXTURE_WIDTH - 1}u, row >> ${Math.log2(TEXTURE_WIDTH)});
  vec4 point = vec4(split(x), split(y)).xzyw;
  vec2 offset = difference(point, origin);
  float scale = 1.0;
#if SCALED
  scale = texelFetch(scales, texel, 0).r;
#if !DOTS
  if (scale != 1.0) offset += (scale - 1.0) * difference(point, texelFetch(centroids, texel, 0));
#endif
#endif

  color = ink.a < 0.0 ? texelFetch(colors, texel, 0) : ink;
  color.a *= opacity;
#if DOTS
  if (lottery(firstRow + row) >= dotShare) scale = 0.0;
  float diameter = dotSize * scale;
  // A dot too small to be round is one pixel, as faint as it is small. A larger one has room for a soft rim.
  gl_PointSize = diameter <= 1.0 ? 1.0 : diameter + 1.0;
  diameters = vec2(diameter, gl_PointSize);
  color.a *= min(1.0, diameter * diameter);
#endif
  color.rgb *= color.a;
  if (picking) color = vec4((uvec4(firstRow + row + 1u) >> uvec4(0, 8, 16, 24)) & 255u) / 255.0;

  vec3 clip = matrix * vec3(offset, 1.0);
  gl_Position = scale > 0.0 ? vec4(clip.xy + nudge * clip.z, 0.0, clip.z) : vec4(2.0, 2.0, 2.0, 1.0);
}`;

const FRAGMENT = `
in vec4 color;
out vec4 result;
#if DOTS
in vec2 diameters;
uniform bool picking;
#endif

void main() {
  result = color;
#if DOTS
  if (diameters.y > 1.5) {
    float cover = min(1.0, 0.5 * diameters.x + 0.5 - diameters.y * distance(gl_PointCoord, vec2(0.5)));
    if (cover <= 0.0) discard;
    if (!picking) result *= cover;
  }
#endif
}`;

export function shaderSources({ double, dots, scaled }: Variant): { vertex: string; fragment: string } {
  const head = `#version 300 es
precision highp float;
precision highp int;
#define DOUBLE ${Number(double)}
#define DOTS ${Number(dots)}
#define SCALED ${Number(scaled)}`;
  return { vertex: head + VERTEX, fragment: head + FRAGMENT };
}

/** A point in the shaders' form: the nearest 32-bit floats, then what they leave over. */
export function splitPoint(x: number, y: number): [number, number, number, number] {
  const [highX, highY] = [Math.fround(x), Math.fround(y)];
  return [highX, highY, x - highX, y - highY];
}
