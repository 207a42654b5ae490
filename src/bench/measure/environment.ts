import { describeAdapter, type Profile } from '../../gpu/device.ts';
import type { SettingsPatch } from '../../renderer/settings/schema.ts';
import { flattenSettings } from '../../renderer/settings/settings.ts';
import type { Environment } from '../result.ts';
import type { Size } from '../view.ts';

/** What a result was measured on. */
export function describeEnvironment(
  device: GPUDevice,
  profile: Profile,
  size: Size,
  settings: SettingsPatch = {},
): Environment {
  const limits: Record<string, number> = {};
  // Limits are getters on the prototype, which only `in` finds.
  for (const name in device.limits) {
    const value = device.limits[name as keyof GPUSupportedLimits];
    if (typeof value === 'number') limits[name] = value;
  }
  return {
    adapter: describeAdapter(device),
    profile,
    limits,
    features: [...device.features].sort(),
    browser: navigator.userAgent,
    cores: navigator.hardwareConcurrency,
    size,
    settings: Object.fromEntries(flattenSettings(settings).map(([key, value]) => [key, String(value)])),
    cpuThrottling: 1,
    traced: false,
    pellucid: import.meta.env.PELLUCID_VERSION,
    commit: import.meta.env.PELLUCID_COMMIT,
  };
}
