export * from '../../../../test/support/harness.js';
