#pragma once

#include "columns/volume_field.h"
#include "discretization/operators.h"

namespace bora::internal
{
/// A horizontal vector's components along each cell's frame.
using VolumeVector = std::array<VolumeField, 2>;

/// The gradient and divergence of Operators, on all levels at once and with one message a neighbour. The
/// space must have equal degrees. Valid until it changes. All functions are collective.
class LevelOperators
{
public:
  LevelOperators(const Operators &operators, int n_levels);

  /// The second takes the packs of a VolumeField.
  VolumeVector gradient(const VolumeField &scalar) const { return gradient(scalar.column(0)); }
  VolumeVector gradient(const Pack *scalar) const;

  VolumeField divergence(const VolumeField &u, const VolumeField &v) const;

  /// The vertical component of the curl.
  VolumeField curl(const VolumeField &u, const VolumeField &v) const;

  /// An upper bound of the eigenvalues of -div grad, in 1/m².
  double largest_eigenvalue() const { return eigenvalue_bound; }

private:
  const Operators *operators;
  int n_levels;
  FaceExchange faces;
  double eigenvalue_bound = 0;
  mutable Array<double> own;
  mutable Array<double> neighbours;
};
} // namespace bora::internal
