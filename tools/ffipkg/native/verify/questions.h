/* What the probe's rows are written in. `ffipkg_kind` is generated, as it depends on the compiler's scalar types. */
#pragma once

#include "columns.h"

/* clang-format off */
#define ffipkg_is(e, T) __builtin_types_compatible_p(__typeof__(e), T)
#define ffipkg_decayed(e) __typeof__(((void)0, (e)))
#define ffipkg_stays(e) (ffipkg_is(e, ffipkg_decayed(e)) || ffipkg_is(e, _Atomic(ffipkg_decayed(e))))
#define ffipkg_number(e) { ffipkg_NUMBER, 0, (e), 0 }
#define ffipkg_value(e) { ffipkg_VALUE, ffipkg_kind(e), 0, &(e) }
#define ffipkg_text(e) { ffipkg_TEXT, sizeof *(e), ffipkg_stays(e) ? 0 : sizeof(e) / sizeof *(e), (e) }
#define ffipkg_text_in(e) { ffipkg_stays(e) ? ffipkg_TEXT_AT : ffipkg_TEXT, sizeof *(e), sizeof(e) / sizeof *(e), &(e) }
#define ffipkg_getter(T, f) { ffipkg_GETTER, 0, sizeof(T), (const void *)f }
#define ffipkg_setter(f) { ffipkg_SETTER, 0, 0, (const void *)f }
#define ffipkg_padding(T, f) { ffipkg_PADDING, 0, sizeof(T), (const void *)f }
/* clang-format on */

#if __GNUC__ >= 11 && !defined __clang__
#define ffipkg_clear_padding(p) __builtin_clear_padding(p)
#else
#define ffipkg_clear_padding(p) __builtin_memset(p, 0, sizeof *(p))
#endif
