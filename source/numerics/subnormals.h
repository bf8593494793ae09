#pragma once

#ifdef __SSE__
#include <xmmintrin.h>
#endif

namespace bora::internal
{
/// While it lives, results below the range of normal numbers become zero. The tails that transport leaves
/// around a cloud soon get there in single precision, and many x86 processors take a hundred times as long
/// over them.
class SubnormalsAsZero
{
public:
  SubnormalsAsZero(const SubnormalsAsZero &) = delete;
  SubnormalsAsZero &operator=(const SubnormalsAsZero &) = delete;

#ifdef __SSE__
  SubnormalsAsZero()
  {
    _MM_SET_FLUSH_ZERO_MODE(_MM_FLUSH_ZERO_ON);
  }
  ~SubnormalsAsZero()
  {
    _MM_SET_FLUSH_ZERO_MODE(before);
  }

private:
  unsigned before = _MM_GET_FLUSH_ZERO_MODE();
#else
  SubnormalsAsZero() {}
#endif
};
} // namespace bora::internal
