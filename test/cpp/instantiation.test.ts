// Which instantiations of class templates are bound, where there are more than anyone needs.
import { describe, expect, test } from 'vitest';
import { project } from '../support/packages.js';

const lines = (count, write) => Array.from({ length: count }, (_, n) => write(n)).join('\n');

const app = project({
  'many.hpp': `
    template <int N> struct Tag { Tag() = delete; Tag(const Tag &) = delete; };
    namespace detail {
      ${lines(102, (n) => `using Tag${n} = Tag<${n}>;`)}
    }
    template <class T> struct Box { T value = 7; };
    using Aliased = Box<short>;
    inline Box<int> boxed() { return {}; }
    template <int N> struct Chain { Chain<N + 1> next() const { return {}; } int at() const { return N; } };
    inline Chain<0> chain() { return {}; }
    template <class T, int N> struct Wide;
    template <int N> struct Wide<int, N> {
      Box<char> helper() const { return {}; }
      int size() const { return N; }
    };
    template <int N> struct Wide<char, N> { ${lines(900, (n) => `void method${n}();`)} };
    using RarelyUsedWide = Wide<int, 1>;
    using Wide2 = Wide<int, 2>;
    using Wide3 = Wide<int, 3>;`,
  'large.hpp': `
    template <class D> struct Root { enum { rank = 2 }; };
    template <class D> struct Dense : Root<D> { ${lines(101, (n) => `template <class A, class B> void dense${n}(A, B);`)} };
    template <class D> struct Algebra : Dense<D> {
      ${lines(101, (n) => `template <class A, class B> void algebra${n}(A, B);`)}
      int rows() const { return 3; }
      int called() const;
      int uncalled() const;
    };
    template <class D> int Algebra<D>::called() const { return 4; }
    template <class D> int Algebra<D>::uncalled() const { return 5; }
    template <class T, int N> struct Sum : Algebra<Sum<T, N>> {};
    template <class T, int N> struct Matrix : Algebra<Matrix<T, N>> {
      static constexpr int size = N;
      Sum<T, N> sum() const { return {}; }
    };
    using Used = Matrix<double, 2>;
    using Unused = Matrix<double, 3>;`,
  'use.cpp': '#include "large.hpp"\nint use(Used matrix) { return matrix.called() + matrix.sum().called(); }',
});
const reasonIn = (report, name) => report.skipped.find((each) => each.name === name)?.message;

describe('among many', async () => {
  const { lib, report } = await app.generate('many', ['many.hpp']);

  test('the first hundred stay bound, as at the first release', () => {
    expect([lib.detail.Tag0, lib.detail.Tag99]).toEqual([expect.any(Function), expect.any(Function)]);
  });

  test('signatures and public aliases are followed after those, and internal aliases are not', () => {
    expect([lib.boxed().value, new lib.Aliased().value, lib.detail.Tag100]).toEqual([7, 7, undefined]);
    expect(reasonIn(report, 'detail::Tag100')).toContain(`add "Tag<100>" to the recipe's "instantiate"`);
  });

  test('members are followed up to a limit, which the report names', () => {
    const last = lib.chain().next().next().next();
    expect([last.at(), last.next]).toEqual([3, undefined]);
    expect(reasonIn(report, 'Chain<3>::next')).toMatch(/limit of 3 steps, so add "Chain<4>"/);
  });

  test('of the aliases of a template with many functions, the shortest are bound and not followed', () => {
    expect([new lib.Wide2().size(), new lib.Wide3().size(), lib.RarelyUsedWide]).toEqual([2, 3, undefined]);
    expect(reasonIn(report, 'RarelyUsedWide')).toContain('a limit of 2000 functions');
    expect(reasonIn(report, 'Wide<int, 2>::helper')).toMatch(
      /the many aliases of one template, .* add "Box<char>"/,
    );
  });
});

describe('among classes with hundreds of methods', async () => {
  const { lib, report } = await app.generate('large', ['large.hpp', '--use', 'use.cpp']);

  test('a variable of a use file has the inline methods, and those that the file calls', () => {
    const matrix = new lib.Used();
    expect([matrix.rows(), matrix.called(), matrix.uncalled]).toEqual([3, 4, undefined]);
    expect(reasonIn(report, 'Matrix<double, 2>')).toContain('call more of them in a file for --use');
  });

  test('a temporary has only those that the file calls', () => {
    const sum = new lib.Used().sum();
    expect([sum.called(), sum.rows]).toEqual([4, undefined]);
  });

  test('an alias asks for nothing', () => {
    expect(lib.Unused).toBeUndefined();
    expect(reasonIn(report, 'Unused')).toContain('the "use" files take the place of aliases');
  });
});
