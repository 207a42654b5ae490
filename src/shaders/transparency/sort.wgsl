// Relinks each list nearest first, for passes that walk it more than once.
#include "../common/hash.wgsl"
#include "../common/queue.wgsl"
#include "./sorting.wgsl"

// For each pixel, a sum over its layers' objects. Where neighbours differ in it, some object's mask ends.
var<storage, read_write> signatures: array<u32>;

var<private> first = 0u;
var<private> last = 0u;
var<private> signature = 0u;

// Unlinks every layer of an object but its nearest.
override NEAREST_OF_EACH_OBJECT = false;

fn isListed(object: u32) -> bool {
  var node = first;
  var found = false;
  loop {
    found = (node != 0u) & (objectOfTag(nodes[node].layer.tag) == object);
    let isDone = found | (node == last);
    continuing {
      node = nodes[node].next;
      break if isDone;
    }
  }
  return found;
}

fn receive(layer: Layer, node: u32) {
  if (NEAREST_OF_EACH_OBJECT && isListed(objectOfTag(layer.tag))) { return; }
  if (last == 0u) { first = node; } else { nodes[last].next = node; }
  last = node;
  signature += hash(objectOfTag(layer.tag) + 1u);
}

@compute @workgroup_size(QUEUE_GROUP)
fn sortLayers(@builtin(global_invocation_id) id: vec3u) {
  let pixel = pixelInTile(inbox.items[id.x / TILE_PIXELS], id.x);
  let index = headIndexOf(pixel);
  let head = heads[index];
  if (!isInStrip(pixel) | (head == 0u)) { return; }
  visitInOrder(head);
  nodes[last].next = 0u;
  heads[index] = first;
  signatures[index] = signature;
}
