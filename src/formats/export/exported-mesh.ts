import type { TerrainGeometry } from '../../scene/terrain/grid-mesh.ts';
import type { Vec3 } from '../../scene/vector.ts';

/** A mesh to write to a file. */
export interface ExportedMesh extends TerrainGeometry {
  readonly name: string;
  /** Added to every position. */
  readonly origin: Vec3;
}
