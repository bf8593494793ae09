#pragma once

#include "process/communicator.h"

namespace bora::internal
{
class Space;

/// The two arrays of an inner product.
template <typename Real>
using Factors = std::pair<const Real *, const Real *>;

/// Several inner products over all ranks, in one reduction. Collective.
template <typename Real>
using InnerProducts = std::function<std::vector<double>(const std::vector<Factors<Real>> &)>;

/**
 * Euclidean inner products of arrays over the pressure nodes, with @p n_levels packs in place of each one.
 * Each cell is summed by itself and the cells' sums exactly, so the result does not depend on the partition.
 * Spare lanes do not count. Valid until the space's degrees change.
 */
template <typename Real>
InnerProducts<Real> inner_products_by_cells(const Space &space, int n_levels = 1);
} // namespace bora::internal
