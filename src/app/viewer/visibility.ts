import type { Renderer } from '../../renderer/renderer.ts';
import type { Bounds } from '../../scene/bounds.ts';
import { boundsOfBox, emptyBox, enclose } from '../../scene/bvh.ts';
import type { SceneObject } from '../../scene/scene-object.ts';
import { type IdRanges, maskOf, rangesOf } from './id-ranges.ts';

/** Which objects are hidden. Every change takes time in proportion to the number of objects. */
export class Visibility {
  hidden: IdRanges = [];

  constructor(
    private readonly renderer: Renderer,
    private readonly onChange: () => void,
  ) {}

  get hiddenCount(): number {
    return this.hidden.reduce((count, [first, last]) => count + last - first + 1, 0);
  }

  /** A box around what is shown, or around everything if nothing is. */
  get bounds(): Bounds {
    const { scene } = this.renderer;
    if (this.hiddenCount % scene.objectCount === 0 || scene.objectCount === 0) return scene.bounds;
    const all = emptyBox();
    const box = emptyBox();
    for (const { id, mesh, visible } of scene.objects()) {
      if (!visible) continue;
      scene.table.placeBounds(id, mesh.bounds, box);
      enclose(all, box, 0);
    }
    return boundsOfBox(all);
  }

  toggle({ id }: SceneObject): void {
    this.showWhere((object) => object.visible !== (object.id === id));
  }

  hide(ranges: IdRanges): void {
    const mask = this.maskOf(ranges);
    this.showWhere(({ id, visible }) => visible && !mask[id]);
  }

  isolate(ranges: IdRanges): void {
    const mask = this.maskOf(ranges);
    this.showWhere(({ id }) => mask[id] === 1);
  }

  showAll(): void {
    this.showWhere(() => true);
  }

  private maskOf(ranges: IdRanges): Uint8Array {
    return maskOf(ranges, this.renderer.scene.table.length);
  }

  private showWhere(isShown: (object: SceneObject) => boolean): void {
    const hiddenIds: number[] = [];
    for (const object of this.renderer.scene.objects()) {
      const visible = isShown(object);
      if (visible !== object.visible) object.set({ visible });
      if (!visible) hiddenIds.push(object.id);
    }
    this.hidden = rangesOf(hiddenIds);
    this.onChange();
  }
}
