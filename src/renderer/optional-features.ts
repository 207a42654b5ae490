import { needsMoreRecipes, type Recipe, recipeFor } from '../passes/xray/recipes.ts';
import type { Scene } from '../scene/scene.ts';
import type { Settings } from './settings/schema.ts';

/** A part of the engine that is downloaded when a frame first needs it. */
class Optional<Module> {
  private module: Module | undefined;

  constructor(
    readonly isNeeded: (settings: Settings, scene: Scene) => boolean,
    private readonly download: () => Promise<Module>,
  ) {}

  get isLoaded(): boolean {
    return this.module !== undefined;
  }

  async load(): Promise<void> {
    this.module = await this.download();
  }

  /** The module, if it is needed and has arrived. Until then, the loop draws without it. */
  for(settings: Settings, scene: Scene): Module | undefined {
    return this.isNeeded(settings, scene) ? this.module : undefined;
  }
}

export const OPTIONAL = {
  dof: new Optional(
    ({ dof }) => dof.method !== 'off',
    () => import('../passes/dof/depth-of-field.ts'),
  ),
  terrain: new Optional(
    (_, scene) => scene.terrainIds.length > 0,
    () => import('../passes/terrain/select-terrain.ts'),
  ),
  gaze: new Optional(
    ({ gaze }) => gaze.enabled,
    () => import('../passes/perception/perception.ts'),
  ),
  xray: new Optional(
    ({ xray }) => needsMoreRecipes(xray),
    () => import('../passes/xray/per-object-recipes.ts'),
  ),
  debug: new Optional(
    ({ debug }) => debug.portals || debug.view === 'overdraw',
    () => import('../passes/debug/debug-views.ts'),
  ),
};

/** The parts that these settings and this scene need, and that have not arrived yet. */
export function missingFeatures(settings: Settings, scene: Scene): { load(): Promise<void> }[] {
  return Object.values(OPTIONAL).filter((feature) => !feature.isLoaded && feature.isNeeded(settings, scene));
}

export function xrayRecipeFor(settings: Settings, scene: Scene): Recipe | undefined {
  return recipeFor(settings.xray, OPTIONAL.xray.for(settings, scene)?.recipes);
}
