import type { Hit } from '../../renderer/pick.ts';
import type { ObjectStyle, SceneObject } from '../../scene/scene-object.ts';

/** Importance makes x-ray keep the object in view from every side. */
const HIGHLIGHT = { color: '#ffb347', importance: 100 } satisfies ObjectStyle;

/** The picked object, and the others that lay under the pointer with it. */
export class Selection {
  object: SceneObject | undefined;
  /** Nearest first. */
  stack: readonly SceneObject[] = [];
  private ownStyle: ObjectStyle = {};

  constructor(private readonly onChange: () => void) {}

  /** The object's place in the stack. */
  get depth(): number {
    return this.stack.findIndex(({ id }) => id === this.object?.id);
  }

  select(object: SceneObject | undefined, stack: readonly SceneObject[] = object ? [object] : []): void {
    this.object?.set(this.ownStyle);
    this.ownStyle = { color: object?.color, importance: object?.importance };
    this.object = object?.set(HIGHLIGHT);
    this.stack = stack;
    this.onChange();
  }

  /** Picks the hit at `first`. At the place of the last pick, it goes one object deeper, and round again. */
  pickAmong(hits: readonly Hit[], first: number, isSamePlace: boolean): void {
    const stack = hits.map(({ object }) => object);
    const previous = isSamePlace ? stack.findIndex(({ id }) => id === this.object?.id) : -1;
    this.select(stack[previous < 0 ? first : (previous + 1) % stack.length], stack);
  }

  /** Goes deeper into the stack, or with a negative step, back out. */
  step(by: number): void {
    this.select(this.stack.at((this.depth + by) % this.stack.length), this.stack);
  }
}
