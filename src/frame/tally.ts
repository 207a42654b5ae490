/** What the passes find out about a frame. Counts from the GPU arrive when it is done. */
export class Tally {
  objects = 0;
  clusters = 0;
  triangles = 0;
  rasterizedTriangles = 0;
  vertices = 0;
  errorScale = 1;
  /** In scene units, while depth of field is on. */
  focusDistance: number | null = null;
  layers = { fragments: 0, overflow: 0, capacity: 0, strips: 0 };
  readonly warnings = new Set<string>();
  /** Something is still settling, so the next frame would differ even if nothing changed. */
  isAnimating = false;
  /** A buffer was too small and has been enlarged, so the same frame would now come out better. */
  canImprove = false;
  /** X-ray is on, and the frame only hinted at it. */
  lacksXray = false;
  /** A cache for moving frames is still filling, so later ones will be quicker. */
  isWarmingUp = false;
  /** Work that goes on after the frame, such as a search. Once it is done, the frame can improve. */
  readonly jobs: Promise<unknown>[] = [];
  /** One of those jobs fetches detail. Each may lead to the next, for as many rounds as a mesh has levels. */
  isStreaming = false;
  /** Called with the frame's time once it is done. */
  readonly timeListeners: ((frameMs: number) => void)[] = [];
}
