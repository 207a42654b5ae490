import { isIP, isIPv6 } from 'node:net';
import { hostname, networkInterfaces } from 'node:os';

export const LOOPBACK = '127.0.0.1';
export const EVERY_ADDRESS = '0.0.0.0';

/** The addresses at which other devices can reach this machine. */
export function lanAddresses(): string[] {
  return Object.values(networkInterfaces())
    .flatMap((addresses) => addresses ?? [])
    .filter(({ internal, family }) => !internal && family === 'IPv4')
    .map(({ address }) => address);
}

/** What a URL may call a server that listens on `host`, best first. */
export function namesOfThisMachine(host = LOOPBACK): string[] {
  const local = [LOOPBACK, 'localhost'];
  if (host !== EVERY_ADDRESS && host !== '::')
    return [isIPv6(host) ? `[${host}]` : host.toLowerCase(), ...local];
  const name = hostname().toLowerCase();
  return [...local, ...lanAddresses(), name, `${name}.local`];
}

/** WebGPU needs HTTPS anywhere but on localhost. The key is never stored, and a browser asks before it trusts it. */
export async function selfSignedCertificate(
  names: readonly string[],
): Promise<{ key: string; cert: string }> {
  const { generate } = await import('selfsigned');
  const altNames = names
    .map((name) => name.replace(/^\[|\]$/g, ''))
    .map((name) => (isIP(name) ? { type: 7 as const, ip: name } : { type: 2 as const, value: name }));
  const made = await generate([{ name: 'commonName', value: 'Pellucid' }], {
    keyType: 'ec',
    algorithm: 'sha256',
    extensions: [
      { name: 'extKeyUsage', serverAuth: true },
      { name: 'subjectAltName', altNames },
    ],
  });
  return { key: made.private, cert: made.cert };
}
