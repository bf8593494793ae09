#pragma once

#include <cstdlib>

#ifdef __GLIBC__
#include <malloc.h>
#endif

namespace bora::internal
{
/// Every step allocates and frees the same work arrays. Keeping them on the heap avoids page faults.
inline void keep_work_arrays_on_heap()
{
#ifdef __GLIBC__
  mallopt(M_MMAP_THRESHOLD, 32 << 20);
  mallopt(M_TRIM_THRESHOLD, 1 << 30);
  mallopt(M_TOP_PAD, 16 << 20); // The heap must grow by whole huge pages to get any.
#endif
}
} // namespace bora::internal
