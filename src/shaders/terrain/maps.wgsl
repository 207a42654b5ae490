// What is worked out once for every point of a grid.
#include "./grid.wgsl"

// The normal, then 0 for a hole and 1 for ground.
var newNormals: texture_storage_2d<rgba8snorm, write>;

@compute @workgroup_size(8, 8)
fn findNormals(@builtin(global_invocation_id) id: vec3u) {
  let point = vec2i(id.xy);
  if (any(point > grid.last)) { return; }
  let gradient = gradientAt(point);
  let normal = normalize(vec3f(-gradient.x, 1.0, -gradient.y));
  textureStore(newNormals, point, select(vec4f(normal, 1.0), vec4f(0.0), postAt(point).isHole));
}

var finerNormals: texture_2d<f32>;
var linearSampler: sampler;

@compute @workgroup_size(8, 8)
fn halveNormals(@builtin(global_invocation_id) id: vec3u) {
  let size = textureDimensions(newNormals);
  if (any(id.xy >= size)) { return; }
  textureStore(newNormals, id.xy, textureSampleLevel(finerNormals, linearSampler, (vec2f(id.xy) + 0.5) / vec2f(size), 0.0));
}

// The bits of floats, like heights, so that one shader can show either.
var newCurvatures: texture_storage_2d<r32uint, write>;

fn bendAlong(point: vec2i, axis: vec2i) -> vec2f {
  return gradientAt(neighbourOf(point, axis)) - gradientAt(neighbourOf(point, -axis));
}

// How much the gradient changes across a point, along both axes.
@compute @workgroup_size(8, 8)
fn findCurvatures(@builtin(global_invocation_id) id: vec3u) {
  let point = vec2i(id.xy);
  if (any(point > grid.last)) { return; }
  let curvature = length(vec4f(bendAlong(point, vec2i(1, 0)), bendAlong(point, vec2i(0, 1))));
  textureStore(newCurvatures, point, vec4u(bitcast<u32>(select(curvature, 0.0, postAt(point).isHole))));
}
