// Classes, overriding, callbacks and exceptions again, on the other standard library.
import { vi } from 'vitest';

vi.stubEnv('CC', 'clang');
vi.stubEnv('CXX', 'clang++ -stdlib=libc++');
await import('../cpp/zoo.test.js');
