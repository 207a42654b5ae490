import type { MeshData } from '../../mesh.ts';
import type { Scene } from '../../scene.ts';
import type { Vec3 } from '../../vector.ts';
import { Random } from '../kit/random.ts';
import { catalogue, type Item } from './catalogue.ts';

/** Things hover by this much, so that their undersides never coincide with what they stand on. */
const CLEARANCE = 0.001;

/** What all the spots of a scene share. */
interface Site {
  readonly scene: Scene;
  readonly meshOf: (item: Item) => MeshData;
  readonly random: Random;
  readonly counts: Map<string, number>;
}

/** A place and a heading in a building, from which furniture is set out. Turns are degrees about y. */
export class Spot {
  private constructor(
    private readonly site: Site,
    private readonly room: string,
    readonly position: Vec3,
    private readonly turn: number,
  ) {}

  static origin(scene: Scene, detail: number, seed: number): Spot {
    const site = { scene, meshOf: catalogue(detail), random: new Random(seed), counts: new Map() };
    return new Spot(site, '', [0, 0, 0], 0);
  }

  get random(): Random {
    return this.site.random;
  }

  /** Objects that are put from here on carry this name before their own. */
  named(room: string): Spot {
    return new Spot(this.site, room, this.position, this.turn);
  }

  at(x: number, z: number, turn = 0): Spot {
    const angle = (this.turn * Math.PI) / 180;
    const [sine, cosine] = [Math.sin(angle), Math.cos(angle)];
    const [left, y, front] = this.position;
    return new Spot(
      this.site,
      this.room,
      [left + x * cosine + z * sine, y, front - x * sine + z * cosine],
      this.turn + turn,
    );
  }

  /** Within `reach` and `turn` of here, as things are after people have used them. */
  nudged(reach: number, turn: number): Spot {
    const { random } = this;
    return this.at(random.between(-reach, reach), random.between(-reach, reach), random.between(-turn, turn));
  }

  raised(height: number): Spot {
    const [x, y, z] = this.position;
    return new Spot(this.site, this.room, [x, y + height, z], this.turn);
  }

  /** Returns the spot where the item stands. */
  put(item: Item, scale = 1): Spot {
    return this.raised(CLEARANCE).build(this.site.meshOf(item), scale);
  }

  /** Adds a mesh exactly here, as "kitchen stool", then "kitchen stool 2". */
  build(mesh: MeshData, scale = 1): this {
    const { scene, counts } = this.site;
    const saysWhere = mesh.name?.startsWith(this.room.split(' ')[0]);
    const kind = saysWhere ? `${mesh.name}` : `${this.room} ${mesh.name}`;
    const count = (counts.get(kind) ?? 0) + 1;
    counts.set(kind, count);
    const name = count > 1 ? `${kind} ${count}` : kind;
    scene.add({ name, mesh, position: this.position, rotation: [0, this.turn, 0], scale });
    return this;
  }
}
