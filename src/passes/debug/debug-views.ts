import type { Frame } from '../../frame/frame.ts';
import type { TextureHandle } from '../../gpu/handles.ts';
import { addRenderPass } from '../../gpu/render-pass.ts';
import { type Bounds, cornersOf } from '../../scene/bounds.ts';
import { BOX_EDGES } from '../../scene/portal-graph.ts';
import { subtract, type Vec3 } from '../../scene/vector.ts';
import type { Window } from '../../scene/window.ts';
import shader from '../../shaders/debug/lines.wgsl';
import { drawsOf } from '../../surfaces/drawable.ts';
import type { DrawnScene } from '../../surfaces/drawn-scene.ts';
import { createPicture } from '../../surfaces/opaque.ts';
import type { SurfaceSettings } from '../../surfaces/settings.ts';
import type { Surfaces } from '../../surfaces/surface-source.ts';
import type { DebugSettings } from './settings.ts';

const ADDED: GPUBlendComponent = { srcFactor: 'one', dstFactor: 'one' };
const LINE_LAYOUT: GPUVertexBufferLayout = {
  arrayStride: 24,
  attributes: [
    { shaderLocation: 0, offset: 0, format: 'float32x3' },
    { shaderLocation: 1, offset: 12, format: 'float32x3' },
  ],
};
const COLORS: Record<'seen' | 'unseen' | 'open' | 'closed', Vec3> = {
  seen: [0.1, 0.75, 0.25],
  unseen: [0.6, 0.6, 0.6],
  open: [0.1, 0.45, 1],
  closed: [0.95, 0.15, 0.1],
};

/** The picture to show instead, or the same one with outlines on it. */
export function drawEffect(
  frame: Frame,
  scene: DrawnScene,
  settings: SurfaceSettings & { readonly debug: DebugSettings },
): TextureHandle {
  const image =
    settings.debug.view === 'overdraw' ? drawOverdraw(frame, scene.surfaces, settings) : scene.image;
  if (settings.debug.portals) drawPortals(frame, scene.windows, image);
  return image;
}

/** A heat map of the fragments that each pixel is sent, before any depth test. */
function drawOverdraw(frame: Frame, surfaces: Surfaces, settings: SurfaceSettings): TextureHandle {
  const image = createPicture(frame, 'overdraw');
  const draws = drawsOf(frame, [...surfaces.opaque, ...surfaces.fading, ...surfaces.layered], settings, {
    entry: 'drawOverdraw',
    bindings: {},
  });
  addRenderPass(frame.graph, 'overdraw', {
    colors: [{ texture: image, clear: [0, 0, 0, 1] }],
    draws: draws.map((draw) => ({ ...draw, blend: { color: ADDED, alpha: ADDED } })),
  });
  return image;
}

/** Outlines every cell and portal over the picture. `windows` holds the cells that are seen. */
function drawPortals(
  { graph, scene, view }: Frame,
  windows: ReadonlyMap<number, Window> | undefined,
  image: TextureHandle,
): void {
  const linesOf = (bounds: Bounds, color: Vec3): number[] => {
    const corners = cornersOf(bounds);
    return BOX_EDGES.flat().flatMap((corner) => [...subtract(corners[corner], view.worldOrigin), ...color]);
  };
  const { cells, portals } = scene.source;
  const vertices = Float32Array.from([
    ...cells.flatMap(({ bounds }, cell) => (windows?.has(cell) ? [] : linesOf(bounds, COLORS.unseen))),
    ...portals.flatMap(({ bounds, open }) => linesOf(bounds, open ? COLORS.open : COLORS.closed)),
    ...cells.flatMap(({ bounds }, cell) => (windows?.has(cell) ? linesOf(bounds, COLORS.seen) : [])),
  ]);
  if (vertices.length === 0) return;
  addRenderPass(graph, 'portal outlines', {
    colors: [{ texture: image }],
    draws: [
      {
        vertex: { shader, entry: 'placeLine', bindings: { view: view.uniform } },
        fragment: { shader, entry: 'paintLine', bindings: {} },
        vertexBuffers: [
          { buffer: graph.createFilledBuffer('portal outlines', vertices), layout: LINE_LAYOUT },
        ],
        primitive: { topology: 'line-list' },
        count: vertices.byteLength / LINE_LAYOUT.arrayStride,
      },
    ],
  });
}
