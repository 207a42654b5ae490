// Hands a pixel's layers, nearest first, to `fn receive(layer: Layer, node: u32)`, which the including
// file declares. Each sweep of the list keeps the nearest eight in registers and relinks the others for
// the next sweep, so there is no array to index and no limit to the number of layers.
#include "./layers.wgsl"

// Passes on only the nearest layer of each object.
override NEAREST_OF_EACH_OBJECT = false;

var<storage, read_write> heads: array<u32>;
var<storage, read_write> nodes: array<LayerNode>;

// Depths this many floats apart count as equal, and are ordered by object.
const COPLANAR_STEPS = 64u;

// Four layers side by side, with their nodes. An empty place is all zeros, and so the farthest.
struct Four {
  depth: vec4u,
  tag: vec4u,
  color: vec4u,
  node: vec4u,
}

fn spread(layer: Layer, node: u32) -> Four {
  return Four(vec4u(layer.depth), vec4u(layer.tag), vec4u(layer.color), vec4u(node));
}

fn choose(a: Four, b: Four, takeB: vec4<bool>) -> Four {
  return Four(select(a.depth, b.depth, takeB), select(a.tag, b.tag, takeB), select(a.color, b.color, takeB), select(a.node, b.node, takeB));
}

// The last of `before`, then the first three of `four`.
fn shifted(before: Four, four: Four) -> Four {
  return Four(
    vec4u(before.depth.w, four.depth.xyz), vec4u(before.tag.w, four.tag.xyz),
    vec4u(before.color.w, four.color.xyz), vec4u(before.node.w, four.node.xyz),
  );
}

// The last three of `four`, then the first of `after`.
fn advanced(four: Four, after: Four) -> Four {
  return Four(
    vec4u(four.depth.yzw, after.depth.x), vec4u(four.tag.yzw, after.tag.x),
    vec4u(four.color.yzw, after.color.x), vec4u(four.node.yzw, after.node.x),
  );
}

// A total order, so that the result cannot depend on the order in which fragments arrived.
fn precedes(a: Four, b: Four) -> vec4<bool> {
  return (a.depth > b.depth) | ((a.depth == b.depth) & ((a.tag < b.tag) | ((a.tag == b.tag) & (a.color < b.color))));
}

struct Eight {
  near: Four,
  far: Four,
}

// Inserts a layer in order, and returns the node that no longer fits, or 0.
fn insert(held: ptr<function, Eight>, one: Four) -> u32 {
  let old = *held;
  let beforeNear = precedes(one, old.near);
  let beforeFar = precedes(one, old.far);
  held.near = choose(old.near, choose(one, shifted(one, old.near), vec4(false, beforeNear.xyz)), beforeNear);
  held.far = choose(old.far, choose(one, shifted(old.near, old.far), vec4(beforeNear.w, beforeFar.xyz)), beforeFar);
  return select(one.node.x, old.far.node.w, beforeFar.w);
}

// Whether each place should swap with the one after it, because they are coplanar and out of order.
fn isMisordered(four: Four, following: Four) -> vec4<bool> {
  let isCoplanar = four.depth - following.depth + COPLANAR_STEPS <= vec4u(2u * COPLANAR_STEPS);
  return isCoplanar & (following.tag < four.tag) & (following.node != vec4u(0u));
}

// One round of an odd-even transposition sort.
fn swapCoplanar(held: Eight, pairs: vec4<bool>) -> Eight {
  let afterNear = advanced(held.near, held.far);
  let afterFar = advanced(held.far, Four());
  let near = pairs & isMisordered(held.near, afterNear);
  let far = pairs & isMisordered(held.far, afterFar);
  return Eight(
    choose(choose(held.near, afterNear, near), shifted(held.near, held.near), vec4(false, near.xyz)),
    choose(choose(held.far, afterFar, far), shifted(held.near, held.far), vec4(near.w, far.xyz)),
  );
}

// Rounding leaves coplanar faces a few floats apart. Three rounds order any three of them.
fn orderCoplanar(held: Eight) -> Eight {
  let even = vec4(true, false, true, false);
  return swapCoplanar(swapCoplanar(swapCoplanar(held, even), !even), even);
}

fn objectsOf(four: Four) -> vec4u {
  return select(four.tag >> vec4u(OPACITY_BITS), vec4u(0xffffffffu), four.node == vec4u(0u));
}

// Empties each place whose object is in an earlier place, or among `earlier`.
fn withoutRepeats(four: Four, earlier: vec4u) -> Four {
  let own = objectsOf(four);
  let inEarlier = (own == earlier.xxxx) | (own == earlier.yyyy) | (own == earlier.zzzz) | (own == earlier.wwww);
  let inOwn = vec4(false, own.y == own.x, any(own.zz == own.xy), any(own.www == own.xyz));
  return Four(four.depth, four.tag, four.color, select(four.node, vec4u(0u), inEarlier | inOwn));
}

fn receiveFour(four: Four) {
  if (four.node.x != 0u) { receive(Layer(four.depth.x, four.tag.x, four.color.x), four.node.x); }
  if (four.node.y != 0u) { receive(Layer(four.depth.y, four.tag.y, four.color.y), four.node.y); }
  if (four.node.z != 0u) { receive(Layer(four.depth.z, four.tag.z, four.color.z), four.node.z); }
  if (four.node.w != 0u) { receive(Layer(four.depth.w, four.tag.w, four.color.w), four.node.w); }
}

// Takes a list that is not empty, and uses it up. O(n² / 8) for n layers.
fn visitInOrder(head: u32) {
  var node = head;
  var doneNear = vec4u(0xffffffffu);
  var doneFar = vec4u(0xffffffffu);
  loop {
    var held = Eight();
    var remaining = 0u;
    loop {
      let entry = nodes[node];
      let object = vec4u(objectOfTag(entry.layer.tag));
      if (!(NEAREST_OF_EACH_OBJECT && any((object == doneNear) | (object == doneFar)))) {
        let left = insert(&held, spread(entry.layer, node));
        if (left != 0u) {
          nodes[left].next = remaining;
          remaining = left;
        }
      }
      continuing {
        node = entry.next;
        break if node == 0u;
      }
    }
    held = orderCoplanar(held);
    if (NEAREST_OF_EACH_OBJECT) {
      doneNear = objectsOf(held.near);
      doneFar = objectsOf(held.far);
      held = Eight(withoutRepeats(held.near, vec4u(0xffffffffu)), withoutRepeats(held.far, doneNear));
    }
    receiveFour(held.near);
    receiveFour(held.far);
    continuing {
      node = remaining;
      break if node == 0u;
    }
  }
}
