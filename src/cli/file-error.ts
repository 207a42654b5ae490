import { messageOf, PellucidError } from '../errors.ts';

const CAUSES: Partial<Record<string, string>> = {
  ENOENT: 'there is no such file',
  ENOTDIR: 'part of its path is not a folder',
  EISDIR: 'it is a folder',
  EACCES: 'permission is denied',
  EPERM: 'permission is denied',
  ENOSPC: 'the disk is full',
  EROFS: 'the disk is read-only',
};

/** A failure of the file system, in plain words. */
export function fileError(file: string, action: 'read' | 'written', cause: unknown): PellucidError {
  const why = CAUSES[(cause as NodeJS.ErrnoException).code ?? ''] ?? messageOf(cause);
  const code = action === 'read' ? 'file-not-found' : 'invalid-argument';
  return new PellucidError(code, `It cannot be ${action}: ${why}.`, { file, cause });
}
