// Imports point one way. Each folder lists the folders that it may import from, besides itself.
const MAY_IMPORT = {
  ui: ['classroom', 'plot', 'worker', 'storage', 'emulator', 'core'],
  worker: ['classroom', 'storage', 'emulator', 'adapters', 'core'],
  storage: ['emulator', 'adapters', 'core'],
  cli: ['classroom', 'plot', 'emulator', 'adapters', 'core'],
  classroom: ['adapters', 'core'],
  adapters: ['core'],
  plot: ['core'],
  emulator: ['core'],
  core: [],
  'core/base': ['core/policy'], // only for the type of the user's policy, which the world carries
  'core/media': ['core/base'],
  'core/archive': ['core/base', 'core/media'],
  'core/policy': ['core/base'],
  'core/workload': ['core/base'],
  'core/disk': ['core/base', 'core/media', 'core/policy'],
  'core/shingledfs': ['core/base', 'core/media', 'core/policy', 'core/disk'],
  'core/pool': ['core/base', 'core/media', 'core/policy'],
  'core/bcache': ['core/base', 'core/media', 'core/policy'],
};

export default {
  forbidden: [
    ...Object.entries(MAY_IMPORT).map(([folder, allowed]) => ({
      name: `imports-of-${folder.replace('/', '-')}`,
      severity: 'error',
      from: { path: `^src/${folder}/` },
      to: { path: '^src/', pathNot: `^src/(${[folder, ...allowed].join('|')})/` },
    })),
    {
      name: 'base-takes-only-types',
      severity: 'error',
      from: { path: '^src/core/base/' },
      to: { path: '^src/core/policy/', dependencyTypesNot: ['type-only'] },
    },
    { name: 'core-stands-alone', severity: 'error', from: { path: '^src/core/' }, to: { pathNot: '^src/' } },
    {
      name: 'no-cycles',
      severity: 'error',
      from: {},
      to: { circular: true, viaOnly: { dependencyTypesNot: ['type-only'] } },
    },
  ],
  options: {
    tsPreCompilationDeps: true,
    doNotFollow: { path: 'node_modules' },
    exclude: { path: '\\.test\\.ts$|/testing/' },
  },
};
