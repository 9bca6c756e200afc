import { createRequire } from 'node:module';

// A clean file needs neither library, and every worker would pay for loading them.
const require = createRequire(import.meta.url);

export const iconv = (): typeof import('iconv-lite') => require('iconv-lite');
export const csvParse = (): typeof import('csv-parse/sync') => require('csv-parse/sync');
