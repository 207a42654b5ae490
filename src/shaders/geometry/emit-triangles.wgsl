// Turns the chosen clusters into index buffers that hold only triangles that can draw something.
#include "../common/queue.wgsl"
#include "./draw-record.wgsl"
#include "./triangle-test.wgsl"

struct Capacity {
  // For each bin: the first triangle of its part of `indices`, and how many fit.
  bins: array<vec4u, 5>,
  records: u32,
}
var<uniform> capacity: Capacity;
var<storage, read_write> indices: array<u32>;
var records: texture_storage_2d<rgba32uint, write>;
// Clusters that found no room. They are drawn straight from the mesh: more slowly, but no differently.
var<storage, read_write> spill: array<vec2u>;

// A thread takes a whole cluster, which needs no barrier, only two atomics, and keeps its triangles in order.
@compute @workgroup_size(QUEUE_GROUP)
fn emitTriangles(@builtin(global_invocation_id) id: vec3u) {
  if (id.x >= inbox.count) { return; }
  let item = inbox.items[id.x];
  let chosen = unpackChosen(item);
  let parts = partsOf(chosen.cluster);
  let placement = placementOf(chosen.object, view.eye);
  let toClip = clipFromMesh(placement);
  let mirrored = determinantOf(placement) < 0.0;

  var kept = vec4u(0u);
  var flipped = vec4u(0u);
  var count = 0u;
  var triangle = 0u;
  loop {
    let verdict = judgeTriangle(toClip, parts, triangle, chosen.oneSided, mirrored);
    let bit = bitFor(triangle);
    kept |= select(vec4u(0u), bit, verdict.kept);
    flipped |= select(vec4u(0u), bit, verdict.flipped);
    count += u32(verdict.kept);
    continuing {
      triangle++;
      break if triangle >= triangleCountOf(parts);
    }
  }
  if (count == 0u) { return; }

  let slot = atomicAdd(&draws.wantedRecords, 1u);
  let room = capacity.bins[chosen.bin];
  let first = atomicAdd(&draws.wantedTriangles[chosen.bin], count);
  let hasRoom = first + count <= room.y;
  let hasRecord = slot < capacity.records;
  if (!hasRoom | !hasRecord) { spill[atomicAdd(&draws.spilled, 1u)] = item; }
  if (!hasRoom) { return; }

  if (hasRecord) {
    let record = recordOf(chosen, parts);
    textureStore(records, texelOf(slot), vec4u(record.tag, record.firstVertex, record.color, record.material));
  }
  atomicMax(&draws.bins[chosen.bin].indexCount, 3u * (first + count));
  var place = 3u * (room.x + first);
  loop {
    let next = lowestOf(kept);
    let bit = bitFor(next);
    let corners = select(cornersOf(parts, next), 3u * next + vec3u(0u, 1u, 2u), WIREFRAME);
    let ordered = select(corners, corners.xzy, any((flipped & bit) != vec4u(0u)));
    // Room that was claimed without a record is filled with triangles of no area.
    let written = select(vec3u(0u), (slot << CORNER_BITS) + ordered, hasRecord);
    indices[place] = written.x;
    indices[place + 1u] = written.y;
    indices[place + 2u] = written.z;
    continuing {
      place += 3u;
      kept &= ~bit;
      break if all(kept == vec4u(0u));
    }
  }
}

// Sets of a cluster's triangles are 128 bits.
fn bitFor(triangle: u32) -> vec4u {
  return select(vec4u(0u), vec4u(1u << (triangle & 31u)), vec4u(triangle >> 5u) == vec4u(0u, 1u, 2u, 3u));
}

fn lowestOf(bits: vec4u) -> u32 {
  let inLower = select(vec2u(bits.y, 32u), vec2u(bits.x, 0u), bits.x != 0u);
  let inUpper = select(vec2u(bits.w, 96u), vec2u(bits.z, 64u), bits.z != 0u);
  let word = select(inUpper, inLower, inLower.x != 0u);
  return word.y + firstTrailingBit(word.x);
}
