import type { PlatformIO } from '@gltf-transform/core';
import { KHRDracoMeshCompression } from '@gltf-transform/extensions';
import wasmUrl from 'draco3dgltf/draco_decoder_gltf.wasm?url&inline';
import createDecoder from 'draco3dgltf/draco_decoder_gltf_nodejs.js';
import { decodeDataUrl } from '../text/data-url.ts';

/** Lets `io` read Draco meshes. The decoder is new each time, so that a damaged file cannot spoil the next. */
export async function addDraco(io: PlatformIO): Promise<void> {
  const decoder = await createDecoder({ wasmBinary: decodeDataUrl(wasmUrl) });
  io.registerExtensions([KHRDracoMeshCompression]).registerDependencies({ 'draco3d.decoder': decoder });
}
