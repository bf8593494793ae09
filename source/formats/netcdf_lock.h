#pragma once

#include <mutex>

namespace bora::internal
{
/// Held during calls of the NetCDF library, which only one thread may use at a time.
class NetcdfLock
{
public:
  NetcdfLock() : guard(mutex()) {}

private:
  static std::recursive_mutex &mutex()
  {
    static std::recursive_mutex only;
    return only;
  }

  std::lock_guard<std::recursive_mutex> guard;
};
} // namespace bora::internal
