import type { ErrorKind } from '../common/errors.js';
import { withFile } from './input-file.js';

export function sha256OfFile(path: string, kind: ErrorKind): Promise<{ sha256: string; bytes: number }> {
  return withFile(path, kind, async (file) => ({ sha256: await file.sha256(), bytes: file.size }));
}
