import { testTypes } from '../../storable/test/support/tools.js';

testTypes(new URL('types', import.meta.url));
