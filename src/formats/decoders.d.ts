/** A file as a `data:` URL. Decoders carry their wasm this way, since it works under any bundler and in Node. */
declare module '*?url&inline' {
  const url: string;
  export default url;
}

declare module 'draco3dgltf/draco_decoder_gltf_nodejs.js' {
  export default function createDecoder(options: { wasmBinary?: Uint8Array }): Promise<unknown>;
}
