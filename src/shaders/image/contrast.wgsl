#include "../common/color.wgsl"
#include "./contrast-rule.wgsl"
#include "./pixels.wgsl"

// A thread sums a column of this many pixels, and then makes one atomic addition: no barrier is needed.
const COLUMN_PX = 32u; // @reflect

var<storage, read_write> wellContrasted: atomic<u32>;

@compute @workgroup_size(64)
fn countContrast(@builtin(global_invocation_id) id: vec3u) {
  if (id.x + 1u >= grid.size.x) { return; }
  let top = 1u + id.y * COLUMN_PX;
  var above = bytesOf(pixelAt(vec2i(vec2u(id.x, top - 1u))));
  var count = 0u;
  for (var y = top; y < min(top + COLUMN_PX, grid.size.y); y++) {
    let place = vec2i(vec2u(id.x, y));
    let color = bytesOf(pixelAt(place));
    count += u32(isWellContrasted(color, bytesOf(pixelAt(place + vec2i(1, 0))), above));
    above = color;
  }
  atomicAdd(&wellContrasted, count);
}
