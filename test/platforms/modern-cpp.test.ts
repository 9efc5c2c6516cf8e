// The standard types again, as C++20 and on the other standard library.
import { vi } from 'vitest';

vi.stubEnv('CC', 'clang');
vi.stubEnv('CXX', 'clang++ -stdlib=libc++');
vi.stubEnv('MODERN_STANDARD', 'c++20');
await import('../cpp/modern.test.js');
