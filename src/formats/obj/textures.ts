import type { MaterialData } from '../../scene/material.ts';
import { WHITE } from '../geometry/pack-mesh.ts';
import { ImageLoader } from '../images/image-loader.ts';
import type { ReadContext } from '../read-context.ts';
import type { ObjMaterial } from './materials.ts';
import type { OpacityMaps } from './opacity-map.ts';
import type { MtlBlock } from './parse-mtl.ts';

/** Gives the materials of one OBJ file their colour and opacity maps. */
export class MtlTextures {
  private readonly images: ImageLoader;
  private opacityMaps: Promise<OpacityMaps> | undefined;

  constructor(private readonly context: ReadContext) {
    this.images = new ImageLoader(context);
  }

  async addTo(untextured: MaterialData, block: MtlBlock): Promise<ObjMaterial> {
    const { color, opacity = 1 } = untextured;
    const map = block.maps.get('map_kd');
    const opacityMap = block.maps.get('map_d');
    const [loaded, mask] = await Promise.all(
      [map, opacityMap].map((each) => each && this.images.load(each.reference, block.file)),
    );
    const isOwnMask = loaded !== undefined && loaded === mask && loaded.hasAlpha;
    const joined =
      mask && !isOwnMask
        ? await (await this.loadOpacityMaps()).join(loaded?.image, mask.image, block.file)
        : undefined;
    const image = (joined ?? loaded)?.image;
    const placing = loaded ? map : opacityMap;
    if (!image || !placing) return { material: untextured, untextured };

    const wrap = placing.clamp ? 'clamp' : 'repeat';
    const blends = opacity < 1 || isOwnMask || joined?.isCutOut === false;
    const material: MaterialData = {
      ...untextured,
      color: !loaded || (color && block.kdTintsTexture) ? color : WHITE.color,
      alphaMode: blends ? 'blend' : joined || loaded?.hasAlpha ? 'mask' : 'opaque',
      texture: { image, wrap: [wrap, wrap] },
    };
    return { material, untextured, uvScale: placing.scale, uvOffset: placing.offset };
  }

  /** Few files have any, and joining them takes a decoder of pictures. */
  private loadOpacityMaps(): Promise<OpacityMaps> {
    this.opacityMaps ??= import('./opacity-map.ts').then(({ OpacityMaps }) => new OpacityMaps(this.context));
    return this.opacityMaps;
  }
}
