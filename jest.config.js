import { availableParallelism } from 'node:os';

export default {
  // Jest would use one worker on two cores, and the pipeline's tests spend much of their time waiting.
  maxWorkers: Math.max(2, availableParallelism() - 1),
  roots: ['<rootDir>/test'],
  testMatch: ['**/*.test.ts'],
  testTimeout: 120_000,
  extensionsToTreatAsEsm: ['.ts'],
  transform: { '\\.ts$': ['@swc/jest', { jsc: { target: 'es2023' } }] },
  moduleNameMapper: {
    '^oneshape$': '<rootDir>/shared/index.ts',
    '^oneshape/cdk$': '<rootDir>/infra/index.ts',
    '^oneshape/consumer$': '<rootDir>/functions/consumer/index.ts',
    '^(\\.{1,2}/.*)\\.js$': ['$1.js', '$1.ts'],
  },
};
