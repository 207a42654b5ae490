import { checkArgument } from '../../errors.ts';
import type { Pixels } from '../../renderer/stats.ts';

export interface PictureError {
  readonly psnrDb: number;
  readonly ssim: number;
  /** Over red, green and blue, in levels of 0 to 255. */
  readonly rmse: number;
}

/** Stands for the infinite PSNR of equal pictures, which JSON cannot hold. */
export const IDENTICAL_DB = 100;

const WINDOW_PX = 8;
const WINDOW_STEP_PX = 4;
/** The constants of Wang, Bovik, Sheikh and Simoncelli (2004), which keep flat, dark windows stable. */
const C1 = (0.01 * 255) ** 2;
const C2 = (0.03 * 255) ** 2;

/** How far a picture is from a reference of the same size. Alpha is ignored. */
export function pictureError(picture: Pixels, reference: Pixels): PictureError {
  checkArgument(
    picture.width === reference.width && picture.height === reference.height,
    'A picture and its reference must have the same size.',
  );
  const [a, b] = [picture.data, reference.data];
  let squares = 0;
  for (let i = 0; i < a.length; i += 4)
    squares += (a[i] - b[i]) ** 2 + (a[i + 1] - b[i + 1]) ** 2 + (a[i + 2] - b[i + 2]) ** 2;
  const rmse = Math.sqrt(squares / (0.75 * a.length));
  return {
    psnrDb: Math.min(20 * Math.log10(255 / rmse), IDENTICAL_DB),
    ssim: meanSsim(picture, reference),
    rmse,
  };
}

/** Structural similarity of luma, averaged over overlapping square windows. */
function meanSsim(picture: Pixels, reference: Pixels): number {
  const { width, height } = picture;
  const [a, b] = [picture, reference].map(lumaOf);
  const side = Math.min(WINDOW_PX, width, height);
  let total = 0;
  let windows = 0;
  for (let y = 0; y + side <= height; y += WINDOW_STEP_PX) {
    for (let x = 0; x + side <= width; x += WINDOW_STEP_PX) {
      total += windowSsim(a, b, y * width + x, width, side);
      windows++;
    }
  }
  return total / windows;
}

function windowSsim(a: Float32Array, b: Float32Array, corner: number, stride: number, side: number): number {
  let [sumA, sumB, squares, products] = [0, 0, 0, 0];
  for (let row = corner; row < corner + side * stride; row += stride) {
    for (let i = row; i < row + side; i++) {
      sumA += a[i];
      sumB += b[i];
      squares += a[i] * a[i] + b[i] * b[i];
      products += a[i] * b[i];
    }
  }
  const count = side * side;
  const meanProduct = (sumA * sumB) / count ** 2;
  const meanSquares = (sumA * sumA + sumB * sumB) / count ** 2;
  const covariance = products / count - meanProduct;
  const variances = squares / count - meanSquares;
  return ((2 * meanProduct + C1) * (2 * covariance + C2)) / ((meanSquares + C1) * (variances + C2));
}

function lumaOf({ data }: Pixels): Float32Array {
  const luma = new Float32Array(data.length / 4);
  for (let i = 0; i < luma.length; i++)
    luma[i] = 0.299 * data[4 * i] + 0.587 * data[4 * i + 1] + 0.114 * data[4 * i + 2];
  return luma;
}
