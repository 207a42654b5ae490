// The least that a pipeline can be made of.
@compute @workgroup_size(1)
fn computeNothing() {}

@vertex
fn drawNothing() -> @builtin(position) vec4f {
  return vec4f();
}
