// Imports point one way, never form a circle, and never lead from one storage system to another.

const FOUNDATIONS = ['core/base', 'core/media', 'core/policy', 'core/workload', 'core/disk'];
const SYSTEMS = ['plain', 'bcache', 'shingledfs', 'pool'];
const ANY_SYSTEM = `^src/[^/]+/(?:${SYSTEMS.join('|')})/`;
const MACHINERY = ['scenario', 'run', 'console', 'report', 'debug'].map((folder) => `core/${folder}`);

/** Each folder lists what it may import from, besides itself. */
const MAY_IMPORT = {
  ui: ['classroom', 'plot', 'worker', 'storage', 'emulator', 'core'],
  worker: ['classroom', 'storage', 'emulator', 'adapters', 'core'],
  storage: ['classroom/checked.ts', 'emulator', 'adapters', 'core'],
  library: ['emulator', 'adapters', 'core'],
  cli: [
    'library',
    'classroom',
    'plot',
    'storage/project-(?:archive|manifest).ts',
    'emulator',
    'adapters',
    'core',
  ],
  classroom: ['adapters', 'core'],
  adapters: ['core'],
  plot: ['core'],
  emulator: ['core'],
  core: [],
  'core/base': [],
  'core/media': ['core/base'],
  'core/archive': ['core/base', 'core/media'],
  'core/policy': ['core/base'],
  'core/workload': ['core/base'],
  'core/disk': ['core/base', 'core/media', 'core/policy'],
  'core/system': [...FOUNDATIONS, 'core/files/file-system.ts'],
  'core/machine': [...FOUNDATIONS, 'core/system', 'core/scenario', 'core/systems.ts'],
  'core/files': [...FOUNDATIONS, 'core/system'],
  ...Object.fromEntries(
    SYSTEMS.map((name) => [`core/${name}`, [...FOUNDATIONS, 'core/system', 'core/files']]),
  ),
  ...Object.fromEntries(
    MACHINERY.map((folder) => [
      folder,
      [...FOUNDATIONS, ...MACHINERY, 'core/archive', 'core/system', 'core/files', 'core/systems.ts'],
    ]),
  ),
};

export default {
  forbidden: [
    ...Object.entries(MAY_IMPORT).map(([folder, allowed]) => ({
      name: `imports-of-${folder.replace('/', '-')}`,
      severity: 'error',
      from: { path: `^src/${folder}/` },
      to: { path: '^src/', pathNot: `^src/(${[folder, ...allowed].join('|')})(/|$)` },
    })),
    {
      name: 'no-system-imports-another',
      severity: 'error',
      from: { path: `^src/[^/]+/(${SYSTEMS.join('|')})/` },
      to: { path: ANY_SYSTEM, pathNot: '^src/[^/]+/$1/' },
    },
    {
      // The exercises are about single systems, as the lessons are.
      name: 'shared-code-finds-systems-in-a-list',
      severity: 'error',
      from: {
        path: '^src/',
        pathNot: [ANY_SYSTEM, '^src/[^/]+/systems[.]ts$', '^src/classroom/exercises/'],
      },
      to: { path: ANY_SYSTEM },
    },
    { name: 'core-stands-alone', severity: 'error', from: { path: '^src/core/' }, to: { pathNot: '^src/' } },
    {
      name: 'no-cycles',
      severity: 'error',
      from: {},
      to: { circular: true },
    },
  ],
  options: {
    tsPreCompilationDeps: true,
    doNotFollow: { path: 'node_modules' },
    exclude: { path: '\\.test\\.ts$|/testing/' },
  },
};
