// A fixed mix of memory traffic and arithmetic. Changing it makes new results incomparable with old ones.

var<storage, read_write> cells: array<vec4f>;

const STEPS = 16;

@compute @workgroup_size(64)
fn churn(@builtin(global_invocation_id) id: vec3u) {
  var value = cells[id.x] + f32(id.x & 255u);
  for (var step = 0; step < STEPS; step++) {
    value = fract(value.yzwx * 1.7 + sqrt(abs(value)));
  }
  cells[id.x] = value;
}
