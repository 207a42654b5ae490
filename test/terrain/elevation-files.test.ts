import { readFileSync } from 'node:fs';
import { encode } from 'fast-png';
import { zipSync } from 'fflate';
import { writeArrayBuffer } from 'geotiff';
import { describe, expect, inject, test } from 'vitest';
import { readScene } from '../../src/formats/read-scene.ts';
import { Scene } from '../../src/scene/scene.ts';
import { terrainMesh } from '../../src/scene/terrain/height-field.ts';
import { soleTerrainOf } from '../../src/scene/terrain/sole-terrain.ts';
import { bytesOf, refusal } from '../formats/support.ts';

async function open(name, content, elevation = {}) {
  const scene = await readScene(name, bytesOf(content), undefined, { elevation });
  const { field, object } = soleTerrainOf(scene);
  return {
    ...field,
    heights: [...field.heights],
    place: object.matrix.slice(12, 15),
    notes: scene.warnings.join('\n'),
  };
}

const asc = (header, rows = '1 2 3\n4 5 6') => `ncols 3\nnrows 2\n${header}\n${rows}\n`;
const hgt = (values) => Uint8Array.from(values.flatMap((value) => [value >> 8, value]));
const png = (channels, pixels, depth: 8 | 16 = 8) =>
  encode({
    width: 2,
    height: 2,
    channels,
    depth,
    data: (depth === 8 ? Uint8Array : Uint16Array).from(pixels),
  });
const tiff = (tags, values = [1, 2, 3, 4, 5, 6]) =>
  new Uint8Array(writeArrayBuffer(Float32Array.from(values), { width: 3, height: 2, ...tags }));
const UTM = { GTModelTypeGeoKey: 1, ProjectedCSTypeGeoKey: 32617, ModelTiepoint: [0, 0, 0, 5e5, 4e6, 0] };

const folder = inject('dataFolder');
test.skipIf(!folder).each([
  ['luxembourg_int16_nodata_lzw.tif', 95, 90, 141, 547, 3942, [600, 927]],
  ['mongon_float32_utm_lzw.tif', 117, 117, 238, 1094, 0, [31, 31]],
  ['sanfrancisco_float32_mercator_lzw.tif', 512, 512, 0.4, 114.9, 0, [7, 6]],
  ['hugo_site_nodata.asc', 76, 55, 1660, 1711, 2028, [10, 10]],
  ['N44W072.hgt', 1201, 1201, 115, 1908, 0, [66, 93]],
  ['grandcanyon_terrarium.png', 256, 256, 715.2, 2489, 0, undefined],
  ['fuji_terrain-rgb.png', 512, 512, 13.7, 3751, 0, undefined],
  ['aizuwakamatsu_grey16.png', 512, 512, 0, 65311, 0, undefined],
])(
  '%s has its published size, range and holes',
  async (name, columns, rows, lowest, highest, holes, cellSize) => {
    const grid = await open(name, readFileSync(`${folder}/dem/${name}`));
    expect([grid.columns, grid.rows, grid.heights.filter(Number.isNaN).length]).toEqual([
      columns,
      rows,
      holes,
    ]);
    expect(grid.bounds.min[1]).toBeCloseTo(lowest, 1);
    expect(grid.bounds.max[1]).toBeCloseTo(highest, 1);
    if (cellSize) expect(grid.cellSize.map(Math.round)).toEqual(cellSize);
    else expect(grid.notes).toContain('--cell-size');
  },
);

describe('an ASCII grid', () => {
  test('takes any letter case, line end and wrapping, and cells that are not square', async () => {
    const grid = await open(
      'a.asc',
      '\uFEFFNCOLS 3\r\nNROWS 2\r\nXLLCENTER 5e5\r\nYLLCENTER 4e6\r\nDX 2\r\nDY 3\r\nNODATA_value -1\r\n1 2\r\n-1 4.5 nan\r\n6',
    );
    expect(grid).toMatchObject({
      heights: [1, 2, Number.NaN, 4.5, Number.NaN, 6],
      cellSize: [2, 3],
      notes: '',
    });
  });

  test('is known by its header, whatever it is called', async () => {
    expect((await open('heights.txt', asc('cellsize 5'))).cellSize).toEqual([5, 5]);
  });

  test('in degrees becomes metres, and says so', async () => {
    const grid = await open('a.asc', asc('xllcorner 10\nyllcorner 59.999\ncellsize 0.001'));
    expect(grid.cellSize[0]).toBeCloseTo(55.8, 1);
    expect(grid.cellSize[1]).toBeCloseTo(111.41, 1);
    expect(grid.notes).toContain('degrees');
  });

  test('has holes, not spikes, where it fails to declare its no-data value', async () => {
    const grid = await open('a.asc', asc('cellsize 1', '1 2 -9999\n4 5 -3.4e38'));
    expect(grid.bounds.min[1]).toBe(1);
    expect(grid.notes).toContain('1 cell');
  });

  test('yields to options', async () => {
    const grid = await open('a.asc', asc('cellsize 1'), {
      cellSize: [7, 8],
      heightScale: 2,
      noData: 6,
      keepEdges: true,
    });
    expect(grid).toMatchObject({ heights: [2, 4, 6, 8, 10, Number.NaN], cellSize: [7, 8], keepEdges: true });
  });
});

describe('a GeoTIFF', () => {
  test('in feet becomes metres', async () => {
    const grid = await open(
      'a.tif',
      tiff({ ...UTM, ModelPixelScale: [10, 20, 0], ProjLinearUnitsGeoKey: 9002, VerticalUnitsGeoKey: 9002 }),
    );
    expect(grid.cellSize).toEqual([3.048, 6.096]);
    expect(grid.heights[0]).toBeCloseTo(0.3048);
  });

  test('that runs from the south is turned over', async () => {
    expect((await open('a.tif', tiff({ ...UTM, ModelPixelScale: [10, -10, 0] }))).heights).toEqual([
      4, 5, 6, 1, 2, 3,
    ]);
  });

  test('has holes at its no-data value and at NaN', async () => {
    const grid = await open(
      'a.tif',
      tiff({ ...UTM, ModelPixelScale: [1, 1, 0], GDAL_NODATA: '-99.9\0' }, [1, 2, -99.9, 4, 5, Number.NaN]),
    );
    expect(grid).toMatchObject({
      hasHoles: true,
      triangleCount: 2,
      bounds: { min: [0, 1, 0], max: [1, 5, 1] },
    });
  });
});

describe('a PNG', () => {
  test.each([
    [
      'Terrain-RGB',
      png(4, [1, 134, 160, 255, 1, 134, 170, 255, 2, 0, 0, 255, 9, 9, 9, 0]),
      [0, 1, Math.fround(3107.2), Number.NaN],
    ],
    ['Terrarium', png(3, [128, 0, 0, 128, 1, 128, 127, 255, 0, 0, 0, 0]), [0, 1.5, -1, Number.NaN]],
    ['Grey', png(1, [0, 1, 258, 65535], 16), [0, 1, 258, 65535]],
    ['Grey', png(3, [0, 0, 0, 1, 1, 1, 2, 2, 2, 255, 255, 255]), [0, 1, 2, 255]],
  ])('is found to be %s, and says so', async (encoding, bytes, heights) => {
    expect(await open('a.png', bytes)).toMatchObject({ heights, notes: expect.stringContaining(encoding) });
  });

  test('in metres is exaggerated by a height scale, and its guessed cells stay', async () => {
    const bytes = png(3, [128, 0, 0, 128, 9, 0, 128, 12, 0, 128, 3, 0]);
    const scaled = await open('a.png', bytes, { heightScale: 3 });
    expect(scaled).toMatchObject({
      heights: [0, 27, 36, 9],
      cellSize: (await open('a.png', bytes)).cellSize,
    });
  });

  test('named as a web map tile gets its true cell size', async () => {
    const bytes = encode({ width: 256, height: 256, channels: 1, data: new Uint8Array(256 * 256) });
    expect((await open('canyon-11-385-803.png', bytes)).cellSize[0]).toBeCloseTo(61.76, 2);
  });
});

test('SRTM tiles that are opened together lie side by side, as do those given one origin', async () => {
  const tile = hgt([1, 2, -32768, 4, 5, 6, 7, 8, 300]);
  const scene = await readScene(
    'tiles.zip',
    zipSync({ 'N44W072.hgt': tile, 'N44W071.hgt': tile, 'N43W072.hgt': tile }),
  );
  const [first, east, south] = [...scene.objects()].map(({ bounds }) => bounds);
  expect([first.min[1], first.max[1]]).toEqual([1, 300]);
  expect(east.min[0]).toBeCloseTo(first.max[0], 6);
  expect(south.min[2]).toBeCloseTo(first.max[2], 6);

  const [north, below] = await Promise.all(
    ['N44W072.hgt', 'N43W072.hgt'].map((name) => open(name, tile, { origin: [-72, 45] })),
  );
  expect(below.cellSize).toEqual(north.cellSize);
  expect(below.place).toEqual([0, 0, 2 * north.cellSize[1]]);
});

function withSize(bytes, width, height) {
  const view = new DataView(bytes.buffer, bytes.byteOffset);
  view.setUint32(16, width);
  view.setUint32(20, height);
  return bytes;
}

test.each([
  ['a.asc', 'ncols 100000\nnrows 100000\ncellsize 1\n1 2', 'limit-exceeded', '8192 points along a side'],
  ['a.png', withSize(png(1, [1, 2, 3, 4]), 8000, 8000), 'limit-exceeded', '30,000,000 in all'],
  ['a.tif', tiff({ ImageWidth: 60_000, width: 60_000, RowsPerStrip: [2] }), 'limit-exceeded', '60000 x 2'],
  ['a.asc', 'ncols 5000\nnrows 5000\ncellsize 1\n1 2', 'malformed-file', 'too short'],
  ['a.asc', asc('cellsize 1', '1 2 3\n4 5   '), 'malformed-file', 'ends after 5'],
  ['a.asc', asc('cellsize 1', '1 2 3\n4 5 6 7'), 'malformed-file', 'a.asc:5: The file goes on'],
  ['a.asc', asc('cellsize 1', '1 2 3\n4 x 6'), 'malformed-file', 'a.asc:5: "x" is not a number'],
  ['a.asc', asc('cellsize 0'), 'malformed-file', 'not a size'],
  ['a.asc', asc('nodata_value 1', '1 1 1 1 1 1'), 'malformed-file', 'no data'],
  ['a.asc', 'ncols 1\nnrows 2\n1 2', 'malformed-file', 'at least 2 columns'],
  ['a.asc', '1 2 3', 'malformed-file', 'starts with ncols'],
  ['N44W072.hgt', hgt([1, 2, 3]), 'malformed-file', 'cut off'],
  ['a.png', png(3, [200, 9, 9, 9, 200, 9, 9, 9, 200, 5, 5, 5]), 'unsupported-format', '--encoding'],
  ['a.png', png(1, [1, 2, 3, 4]).subarray(0, 50), 'malformed-file', 'PNG'],
  ['a.tif', tiff({}).subarray(0, -4), 'malformed-file', 'cut off'],
  ['a.tif', 'II*\0rubbish', 'malformed-file', 'damaged'],
])('a bad %s is refused (%#)', async (name, content, code, message) => {
  expect(await refusal(open(name, content))).toMatchObject({
    code,
    message: expect.stringContaining(message),
  });
});

test.each([
  [{ heights: [1, 2, 3], columns: 2, rows: 2 }, 'needs 4 heights'],
  [{ heights: [1, 2], columns: 2, rows: 1 }, 'at least 2'],
  [{ heights: [1, 2, 3, Infinity], columns: 2, rows: 2 }, 'Mark a hole with NaN'],
  [{ heights: [1, 2, 3, 4], columns: 2, rows: 2, cellSize: 0 }, 'above 0'],
])('terrain from a bad array is refused (%#)', (data, message) => {
  expect(() => new Scene().add({ mesh: terrainMesh(data) })).toThrow(message);
});
