// Work that one kernel leaves for the next. A queue starts with its consumer's dispatch size, so it
// is its own indirect buffer. Kernels that read one have this workgroup size.
const QUEUE_GROUP = 128u; // @reflect

struct Outbox { // @reflect
  groupsX: atomic<u32>,
  groupsY: u32,
  groupsZ: u32,
  count: atomic<u32>,
  items: array<vec2u>,
}
var<storage, read_write> outbox: Outbox;

struct Inbox {
  groups: vec3u,
  count: u32,
  items: array<vec2u>,
}
var<storage> inbox: Inbox;

// Returns the first of `count` new places. The producer's bounds must guarantee that they exist.
fn reserve(count: u32, threadsPerItem: u32) -> u32 {
  let first = atomicAdd(&outbox.count, count);
  atomicMax(&outbox.groupsX, ((first + count) * threadsPerItem + QUEUE_GROUP - 1u) / QUEUE_GROUP);
  return first;
}

fn push(item: vec2u, threadsPerItem: u32) {
  outbox.items[reserve(1u, threadsPerItem)] = item;
}
