// What an object covers in the picture.
struct Mask { // @reflect
  pixels: atomic<u32>,
  // The rectangle around it. The low ends are stored inverted, so that all four start at 0 and only rise.
  invertedLeft: atomic<u32>,
  invertedTop: atomic<u32>,
  right: atomic<u32>,
  bottom: atomic<u32>,
}
var<storage, read_write> masks: array<Mask>;
