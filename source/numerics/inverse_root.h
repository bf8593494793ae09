#pragma once

#include <cmath>

namespace bora::internal
{
/// 1/√x. It is specialized for packs in simd.h, which most files need not compile.
template <typename Number>
Number inverse_root(const Number &x)
{
  return 1. / std::sqrt(x);
}
} // namespace bora::internal
