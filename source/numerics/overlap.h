#pragma once

#include "numerics/legendre.h"

namespace bora::internal
{
/// What two intervals share, in the reference coordinates of each, which run from -1 to 1.
struct Overlap
{
  double begin; ///< Below end.
  double end;
  double source_begin; ///< The other's coordinate at begin.
  double source_end;
};

/// An overlap's share of the L2 projection from the source's Gauss nodes onto those of the first interval.
const KernelMatrix &overlap_projection(const Overlap &overlap, int source_size, int size);
} // namespace bora::internal
