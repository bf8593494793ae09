#include "numerics/array.h"

#include <sys/mman.h>
#include <unistd.h>

#include <algorithm>
#include <cstdint>

namespace bora::internal
{
void prefer_huge_pages([[maybe_unused]] void *memory, [[maybe_unused]] std::size_t bytes)
{
#ifdef MADV_HUGEPAGE
  // A region gets a huge page only if it is marked before its first use, so the mark runs on to the heap's
  // end. It is a hint, so failure does no harm.
  constexpr std::size_t page = 1U << 21U;
  const auto begin = reinterpret_cast<std::uintptr_t>(memory);
  const std::uintptr_t end = std::max(begin + bytes, reinterpret_cast<std::uintptr_t>(sbrk(0)));
  madvise(static_cast<char *>(memory) - begin % page, end - begin + begin % page, MADV_HUGEPAGE);
#endif
}
} // namespace bora::internal
