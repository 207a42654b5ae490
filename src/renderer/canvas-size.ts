import { checkArgument, PellucidError } from '../errors.ts';

export type Canvas = HTMLCanvasElement | OffscreenCanvas;

/** A picture is copied to one storage buffer, at four bytes a pixel, with each row padded by up to this many. */
const ROW_PADDING_PX = 63;

const fitsBinding = (width: number, height: number, limits: GPUSupportedLimits): boolean =>
  4 * (width + ROW_PADDING_PX) * height <= limits.maxStorageBufferBindingSize;

/** Refuses a size that this device cannot draw, naming the limit. */
export function checkSize(width: number, height: number, limits: GPUSupportedLimits): void {
  checkArgument(
    [width, height].every((side) => Number.isInteger(side) && side >= 0),
    `A size is whole pixels, not ${width} x ${height}.`,
  );
  const limit =
    Math.max(width, height) > limits.maxTextureDimension2D
      ? 'maxTextureDimension2D'
      : 'maxStorageBufferBindingSize';
  if (limit === 'maxTextureDimension2D' || !fitsBinding(width, height, limits)) {
    throw new PellucidError(
      'limit-exceeded',
      `A picture of ${width} x ${height} does not fit this device's ${limit} of ${limits[limit]}.`,
    );
  }
}

/**
 * Keeps a canvas's pixels in step with its size on the page, within the device's limits, and calls back
 * after each change. Returns the function that stops it. A canvas that no style sizes is left alone.
 */
export function followLayout(
  canvas: Canvas,
  { maxPixelRatio, maxPixels = Infinity }: { maxPixelRatio: number; maxPixels?: number },
  limits: GPUSupportedLimits,
  onResize: () => void,
): () => void {
  if (!('clientWidth' in canvas)) return () => {};
  const resize = (): void => {
    const { clientWidth, clientHeight, width, height } = canvas;
    if (clientWidth === 0 || clientHeight === 0) return;
    let ratio = Math.min(
      devicePixelRatio,
      maxPixelRatio,
      Math.sqrt(maxPixels / (clientWidth * clientHeight)),
      limits.maxTextureDimension2D / Math.max(clientWidth, clientHeight),
    );
    while (!fitsBinding(Math.ceil(clientWidth * ratio), Math.ceil(clientHeight * ratio), limits))
      ratio *= 0.95;
    const [wantedWidth, wantedHeight] = [clientWidth, clientHeight].map((side) =>
      Math.max(Math.round(side * ratio), 1),
    );
    if (wantedWidth === width && wantedHeight === height) return;

    Object.assign(canvas, { width: wantedWidth, height: wantedHeight });
    // With no style, the layout follows the pixels, and following it back would never end.
    if (Math.abs(canvas.clientWidth - clientWidth) > 1 || Math.abs(canvas.clientHeight - clientHeight) > 1)
      Object.assign(canvas, { width, height });
    onResize();
  };
  const observer = new ResizeObserver(resize);
  observer.observe(canvas);
  // Zooming, or moving to another screen, changes the ratio but not the layout.
  addEventListener('resize', resize);
  resize();
  return () => {
    observer.disconnect();
    removeEventListener('resize', resize);
  };
}
