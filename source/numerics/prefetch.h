#pragma once

#include "numerics/simd.h"

namespace bora::internal
{
/// Starts to bring @p count packs into the second-level cache. Inlining is forced, as GCC drops the call of a
/// function that does nothing else.
[[gnu::always_inline]] inline void prefetch(const Pack *first, int count)
{
  constexpr int packs_per_cache_line = 8 / lanes;
  for (int i = 0; i < count; i += packs_per_cache_line)
    __builtin_prefetch(first + i, 0, 2);
}
} // namespace bora::internal
