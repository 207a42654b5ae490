import shader from '../shaders/common/nothing.wgsl';

/**
 * Chromium checks the arguments of indirect draws and dispatches with kernels of its own. It compiles those when it meets
 * the first such call, and the device stands still meanwhile. This records one of each, and runs neither.
 */
export function warmUpIndirectCalls(device: GPUDevice): void {
  const format = 'depth32float';
  const stage = { module: device.createShaderModule({ code: shader.code }) };
  const zeros = device.createBuffer({ size: 16, usage: GPUBufferUsage.INDIRECT });
  const target = device.createTexture({ size: [1], format, usage: GPUTextureUsage.RENDER_ATTACHMENT });
  const encoder = device.createCommandEncoder();

  const compute = encoder.beginComputePass();
  compute.setPipeline(device.createComputePipeline({ layout: 'auto', compute: stage }));
  compute.dispatchWorkgroupsIndirect(zeros, 0);
  compute.end();

  const render = encoder.beginRenderPass({
    colorAttachments: [],
    depthStencilAttachment: { view: target.createView(), depthReadOnly: true },
  });
  const depthStencil = { format, depthWriteEnabled: false } as const;
  render.setPipeline(device.createRenderPipeline({ layout: 'auto', vertex: stage, depthStencil }));
  render.drawIndirect(zeros, 0);
  render.end();
  encoder.finish();
  for (const resource of [zeros, target]) resource.destroy();
}
