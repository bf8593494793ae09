#pragma once

namespace bora::internal
{
/// Starts to bring @p count packs into the second-level cache. Inlining is forced, as GCC drops the call of a
/// function that does nothing else.
template <typename Item>
[[gnu::always_inline]] inline void prefetch(const Item *first, int count)
{
  constexpr int packs_per_cache_line = 64 / sizeof(Item);
  for (int i = 0; i < count; i += packs_per_cache_line)
    __builtin_prefetch(first + i, 0, 2);
}

/// For a loop that takes @p count packs at a time from each of some arrays, and is now at the given ones.
/// The processor's own prefetcher does not get far enough ahead of such bursts.
template <typename... Pointers>
[[gnu::always_inline]] inline void prefetch_ahead(int count, Pointers... current)
{
  constexpr int turns_ahead = 2;
  (prefetch(current + turns_ahead * count, count), ...);
}
} // namespace bora::internal
