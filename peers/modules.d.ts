declare module '@mapbox/martini' {
  interface Tile {
    getMesh(maxError: number): { vertices: Uint16Array; triangles: Uint32Array };
  }
  export default class Martini {
    constructor(side: number);
    createTile(heights: Float32Array): Tile;
  }
}

declare module 'delatin' {
  export default class Delatin {
    readonly coords: number[];
    readonly triangles: number[];
    constructor(heights: Float32Array, columns: number, rows: number);
    run(maxError: number): void;
  }
}
