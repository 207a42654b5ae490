import type { Program } from '../../gpu/bindings.ts';
import { addComputePass } from '../../gpu/compute-pass.ts';
import type { BufferHandle, TextureHandle } from '../../gpu/handles.ts';
import sortShader from '../../shaders/transparency/sort.wgsl';
import type { Frame } from '../frame.ts';
import { backgroundOf } from '../geometry/look.ts';
import { createPicture } from '../geometry/opaque.ts';
import { type LayerSource, type Layers, overTiles } from './capture.ts';

/** Layers whose lists run nearest first. */
export type SortedLayers = Layers & {
  /** For each pixel, a hash of the objects in its list. */
  readonly signatures: BufferHandle;
};

/** A shader that includes `transparency/compositing.wgsl`, and what its own part binds. */
export type Mixer = Omit<Program, 'entry'>;

/** Sorts each pixel's list in place. With `nearestOfEachObject`, an object's other layers are unlinked. */
export function sortLayers({ graph }: Frame, layers: Layers, nearestOfEachObject = false): SortedLayers {
  const signatures = graph.createZeroedBuffer('layer signatures', layers.heads.bytes);
  const constants = { NEAREST_OF_EACH_OBJECT: nearestOfEachObject };
  addComputePass(
    graph,
    'sort layers',
    overTiles(layers, { shader: sortShader, entry: 'sortLayers', constants, bindings: { signatures } }),
  );
  return { ...layers, signatures };
}

/** The picture that layers are composited into. Pixels with no layers are never visited, so it starts as the opaque one. */
export function startPicture(frame: Frame, { opaque }: LayerSource): TextureHandle {
  if (opaque.isEmpty) return opaque.color;
  const image = createPicture(frame, 'composited');
  frame.graph.copyTexture(opaque.color, image);
  return image;
}

/** Mixes a strip's layers into the picture. Unsorted ones are sorted on the way, which uses them up. */
export function composite(
  frame: Frame,
  source: LayerSource,
  layers: Layers | SortedLayers,
  mixer: Mixer,
  image: TextureHandle,
): void {
  const isSorted = 'signatures' in layers;
  const { opaque, settings } = source;
  addComputePass(
    frame.graph,
    isSorted ? 'composite' : 'sort and composite',
    overTiles(layers, {
      shader: mixer.shader,
      entry: isSorted ? 'compositeSorted' : 'sortAndComposite',
      constants: { ...mixer.constants, OVER_OPAQUE: !opaque.isEmpty },
      // With nothing opaque, the picture is the opaque one itself, and some other texture must fill the unread binding.
      bindings: {
        ...mixer.bindings,
        backdrop: { background: backgroundOf(settings) },
        opaque: opaque.isEmpty ? opaque.depth : opaque.color,
        image,
      },
    }),
  );
}
