#pragma once

#include "columns/column_geometry.h"

namespace bora::internal
{
/**
 * Derivatives along true horizontals and the vertical, for mixing. In the vertical each level is a finite
 * volume as thick as its weight, with values that are linear between levels. That is of low order, but sees a
 * zigzag between levels, and leads to tridiagonal systems.
 */
template <typename Real>
class TrueGradient
{
public:
  using Pack = PackOf<Real>;
  using VolumeField = BasicVolumeField<Real>;
  using VolumeVector = BasicVolumeVector<Real>;
  using Columns = BasicColumns<Real>;

  explicit TrueGradient(const Columns &columns);

  /// Along the two axes of each cell's frame at a fixed height, and upward. Collective.
  std::array<VolumeField, 3> operator()(const VolumeField &field) const;

  /// 1/Δz between level @p k and the next, which is called *gap* k.
  Pack inverse_gap(std::size_t c, int k) const
  {
    return 1. / (columns.height(c, k + 1) - columns.height(c, k));
  }

  /// ∂/∂z of one column's @p values: at each level, a weighted mean of the slopes in the gaps beside it.
  void differentiate(std::size_t c, const Pack *values, Pack *result) const;

  /// The transpose of that mean: what gap @p k gets of some @p amounts at the levels.
  Pack in_gap(int k, const Pack *amounts) const
  {
    return upper_shares[k] * amounts[k] + (1 - upper_shares[k + 1]) * amounts[k + 1];
  }

private:
  const Columns &columns;
  std::vector<Real> upper_shares; ///< Of the gap above each level in that mean.
};
} // namespace bora::internal
