import { createRenderer, loadScene, orbitControls } from 'pellucid';

/** Inks the creases and outlines that the depth buffer shows, over a pale copy of the picture. */
const INK_WGSL = /* wgsl */ `
  @group(0) @binding(0) var picture: texture_2d<f32>;
  @group(0) @binding(1) var depth: texture_2d<f32>;
  @group(0) @binding(2) var inked: texture_storage_2d<rgba8unorm, write>;

  const PAPER = vec3f(1.0, 0.98, 0.94);
  const INK = vec3f(0.1, 0.12, 0.2);

  fn depthAt(pixel: vec2i) -> f32 {
    return textureLoad(depth, clamp(pixel, vec2i(0), vec2i(textureDimensions(depth)) - 1), 0).r;
  }

  @compute @workgroup_size(8, 8)
  fn ink(@builtin(global_invocation_id) id: vec3u) {
    if (any(id.xy >= textureDimensions(inked))) { return; }
    let pixel = vec2i(id.xy);
    let here = depthAt(pixel);
    // Across a flat face depth changes evenly, so this is 0 there.
    let bend = depthAt(pixel + vec2i(1, 0)) + depthAt(pixel - vec2i(1, 0))
      + depthAt(pixel + vec2i(0, 1)) + depthAt(pixel - vec2i(0, 1)) - 4.0 * here;
    let pale = mix(textureLoad(picture, pixel, 0).rgb, PAPER, select(0.45, 1.0, here == 0.0));
    let line = smoothstep(0.001, 0.006, abs(bend) / max(here, 1e-20)) * f32(here > 0.0);
    textureStore(inked, pixel, vec4f(mix(pale, INK, line), 1.0));
  }`;

const { COMPUTE } = GPUShaderStage;

/** The layout is spelled out because a depth texture cannot be filtered. */
function createPipeline(device) {
  const layout = device.createBindGroupLayout({
    entries: [
      { binding: 0, visibility: COMPUTE, texture: {} },
      { binding: 1, visibility: COMPUTE, texture: { sampleType: 'unfilterable-float' } },
      { binding: 2, visibility: COMPUTE, storageTexture: { format: 'rgba8unorm' } },
    ],
  });
  return device.createComputePipeline({
    label: 'ink',
    layout: device.createPipelineLayout({ bindGroupLayouts: [layout] }),
    compute: { module: device.createShaderModule({ code: INK_WGSL }) },
  });
}

/** One for each device, because the renderer replaces a device that is lost. */
const pipelines = new WeakMap();

/** A pass says what it reads and writes. The graph orders it, lends it memory, and times it. */
function addInk(graph, { image, depth }) {
  const inked = graph.createTexture('inked', image);
  graph.addPass({
    name: 'ink',
    reads: [image, depth],
    writes: [inked],
    record({ device, encoder, texture, timestampWrites }) {
      if (!pipelines.has(device)) pipelines.set(device, createPipeline(device));
      const pipeline = pipelines.get(device);
      const entries = [image, depth, inked].map((handle, binding) => ({
        binding,
        resource: texture(handle).createView(),
      }));
      const pass = encoder.beginComputePass({ timestampWrites: timestampWrites() });
      pass.setPipeline(pipeline);
      pass.setBindGroup(0, device.createBindGroup({ layout: pipeline.getBindGroupLayout(0), entries }));
      pass.dispatchWorkgroups(Math.ceil(image.width / 8), Math.ceil(image.height / 8));
      pass.end();
    },
  });
  return inked;
}

const scene = await loadScene('scene:chess');
const renderer = await createRenderer(document.querySelector('canvas'), { scene });
renderer.addPass(addInk);
orbitControls(renderer);
renderer.start();
