export type AdapterKind = 'hardware' | 'software';

const EVERY_RUN = [
  '--enable-unsafe-webgpu',
  // Without it, timestamps are rounded to about 65 µs.
  '--enable-webgpu-developer-features',
  '--disable-quic',
  '--no-first-run',
  '--disable-background-networking',
  '--disable-component-update',
  '--disable-sync',
];

/** Without the Vulkan flags compute works, but the device is lost as soon as a canvas presents. */
const SWIFTSHADER = [
  '--use-webgpu-adapter=swiftshader',
  '--enable-features=Vulkan',
  '--use-vulkan=swiftshader',
  '--use-angle=swiftshader',
  // A slow frame is not a hung GPU.
  '--disable-gpu-watchdog',
];

const LINUX_HARDWARE = ['--use-angle=vulkan', '--enable-features=Vulkan', '--disable-vulkan-surface'];

/** What headless Chrome needs to run WebGPU on this kind of adapter. */
export function browserFlags(adapter: AdapterKind): string[] {
  const hardware = ['--enable-gpu', ...(process.platform === 'linux' ? LINUX_HARDWARE : [])];
  // Chrome refuses to start its sandbox as root.
  const sandbox = process.getuid?.() === 0 ? ['--no-sandbox'] : [];
  return [...EVERY_RUN, ...(adapter === 'software' ? SWIFTSHADER : hardware), ...sandbox];
}
