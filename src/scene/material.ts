import { checkArgument } from '../errors.ts';
import { type Color, type Rgb, toRgb } from './color.ts';
import { DEFAULT_COLOR } from './default-color.ts';
import type { PackedPage } from './packed-mesh.ts';

export type TextureWrap = 'repeat' | 'clamp' | 'mirror';

/** Takes u, v to `a u + c v + e`, `b u + d v + f`, like CSS's `matrix()`. */
export type UvTransform = readonly [a: number, b: number, c: number, d: number, e: number, f: number];

/** A picture, either as a file that browsers decode (PNG, JPEG, WebP) or as RGBA bytes from the top row down. */
export type TextureImage = ImageIdentity &
  (
    | { readonly encoded: Uint8Array }
    | { readonly width: number; readonly height: number; readonly rgba: Uint8Array }
  );

interface ImageIdentity {
  readonly name: string;
  /** @internal Where it lies in a pack. Its bytes are empty until a renderer needs them. */
  readonly packed?: PackedPage;
}

/** Textures that share an `image` object share its GPU memory. Coordinate (0, 0) is the top left. */
export interface Texture {
  readonly image: TextureImage;
  /** Along u and v. Both repeat by default. */
  readonly wrap?: readonly [TextureWrap, TextureWrap];
  /** `nearest` shows enlarged texels as squares. By default they are blended. */
  readonly filter?: 'linear' | 'nearest';
  /** False reads the full-size picture however far away it is, as a palette needs. */
  readonly mipmaps?: boolean;
  /** From the mesh's coordinates to this texture's. */
  readonly transform?: UvTransform;
}

/** A metal-roughness material. Every field has a default. */
export interface MaterialData {
  readonly name?: string;
  readonly color?: Color;
  /** From 0 to 1. */
  readonly opacity?: number;
  /** How opacity, texture alpha and vertex alpha act. By default `blend` if `opacity` is below 1, else `opaque`. */
  readonly alphaMode?: 'opaque' | 'mask' | 'blend';
  /** Under `mask`, a lower alpha is cut out. */
  readonly alphaCutoff?: number;
  readonly metallic?: number;
  readonly roughness?: number;
  /** Light that the surface gives off. */
  readonly emissive?: Color;
  /** Multiplies that light, which may then be brighter than white. */
  readonly emissiveStrength?: number;
  /** Shows the colour as it is, whatever the light. */
  readonly unlit?: boolean;
  /** Shows back faces even where the mesh is one-sided. */
  readonly twoSided?: boolean;
  /** Multiplies the colour and the opacity. */
  readonly texture?: Texture;
  /** Green multiplies `roughness`, and blue `metallic`. */
  readonly metalRoughnessTexture?: Texture;
  /** Multiplies `emissive`. */
  readonly emissiveTexture?: Texture;
  /** Normals in tangent space, with green pointing up the picture. Only `shading=pbr` shows it. */
  readonly normalTexture?: Texture;
  /** Multiplies the slopes of `normalTexture`. */
  readonly normalScale?: number;
  /** Red is the share of the environment's light that arrives. Only `shading=pbr` shows it. */
  readonly occlusionTexture?: Texture;
  /** From 0, which ignores `occlusionTexture`, to 1. */
  readonly occlusionStrength?: number;
}

/** Every field of a material that holds a texture. */
export const TEXTURE_KEYS = [
  'texture',
  'metalRoughnessTexture',
  'emissiveTexture',
  'normalTexture',
  'occlusionTexture',
] as const;

export type TextureKey = (typeof TEXTURE_KEYS)[number];

export const isTextured = (material: MaterialData): boolean => TEXTURE_KEYS.some((key) => material[key]);

/** A checked material with its defaults filled in. */
export interface Material extends Required<Omit<MaterialData, TextureKey>>, Pick<MaterialData, TextureKey> {
  readonly color: Rgb;
  readonly emissive: Rgb;
}

const ALPHA_MODES = ['opaque', 'mask', 'blend'];

export function createMaterial(data: MaterialData = {}): Material {
  const opacity = data.opacity ?? 1;
  const material: Material = {
    name: data.name ?? '',
    color: toRgb(data.color ?? DEFAULT_COLOR),
    opacity,
    alphaMode: data.alphaMode ?? (opacity < 1 ? 'blend' : 'opaque'),
    alphaCutoff: data.alphaCutoff ?? 0.5,
    metallic: data.metallic ?? 0,
    roughness: data.roughness ?? 0.8,
    emissive: toRgb(data.emissive ?? [0, 0, 0]),
    emissiveStrength: data.emissiveStrength ?? 1,
    unlit: data.unlit ?? false,
    twoSided: data.twoSided ?? false,
    texture: data.texture,
    metalRoughnessTexture: data.metalRoughnessTexture,
    emissiveTexture: data.emissiveTexture,
    normalTexture: data.normalTexture,
    normalScale: data.normalScale ?? 1,
    occlusionTexture: data.occlusionTexture,
    occlusionStrength: data.occlusionStrength ?? 1,
  };
  for (const key of ['opacity', 'metallic', 'roughness', 'occlusionStrength'] as const) {
    const value = material[key];
    checkArgument(value >= 0 && value <= 1, `A material's ${key} runs from 0 to 1, not ${value}.`);
  }
  checkArgument(
    Number.isFinite(material.emissiveStrength) && material.emissiveStrength >= 0,
    `A material's emissiveStrength is a number from 0 up, not ${material.emissiveStrength}.`,
  );
  checkArgument(
    Number.isFinite(material.normalScale),
    `A material's normalScale is a number, not ${material.normalScale}.`,
  );
  checkArgument(
    ALPHA_MODES.includes(material.alphaMode),
    `A material's alphaMode is one of ${ALPHA_MODES.join(', ')}.`,
  );
  return material;
}
