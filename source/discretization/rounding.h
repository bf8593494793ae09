#pragma once

#include "discretization/space.h"
#include "numerics/simd.h"

/// @file Arrays that have some packs for each pressure node of a space, laid out by the batches of their
/// precision.
namespace bora::internal
{
/// Copies the values, times a @p factor, into the other precision.
void convert(const Space &space, int packs_per_node, const double *from, float *to, double factor = 1);
void convert(const Space &space, int packs_per_node, const float *from, double *to, double factor = 1);

/// Gives the spare lanes of each batch the values of its last cell.
template <typename Real>
void fill_spare_lanes(const Space &space, int packs_per_node, Real *values);

template <typename Real>
Array<Real> rounded(const Space &space, Array<double> values, int packs_per_node = 1)
{
  if constexpr (std::is_same_v<Real, double>)
    return values;
  else {
    Array<Real> result(space.n_packs(precision_of<Real>) * packs_per_node * lanes_of<Real>);
    convert(space, packs_per_node, values.data(), result.data());
    return result;
  }
}
} // namespace bora::internal
