#pragma once

#include <type_traits>

namespace bora::internal
{
/// Code that serves both has a template parameter `Real`, which is `double` or `float`.
enum class Precision
{
  double_precision,
  single_precision
};

template <typename Real>
constexpr Precision precision_of =
    std::is_same_v<Real, double> ? Precision::double_precision : Precision::single_precision;
} // namespace bora::internal
