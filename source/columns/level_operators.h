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

  VolumeVector gradient(const VolumeField &scalar) const;
  VolumeField divergence(const VolumeField &u, const VolumeField &v) const;

  /// Turns the two components of a gradient, in the columns of pack c, into those of a flux.
  using Response = std::function<void(std::size_t c, Pack *u, Pack *v)>;

  /// The divergence of the flux with which the columns @p respond to the gradient of a @p scalar. Neither
  /// vector leaves the cache.
  VolumeField divergence_of_response(const Pack *scalar, const Response &respond) const;

  /// The vertical component of the curl.
  VolumeField curl(const VolumeField &u, const VolumeField &v) const;

  /// An upper bound of the eigenvalues of -div grad, in 1/m².
  double largest_eigenvalue() const { return eigenvalue_bound; }

  /// The same if the whole mesh were as it is in the columns of pack @p c.
  const Pack &largest_eigenvalue(std::size_t c) const { return local_bounds[c]; }

private:
  void exchange_traces(const Pack *scalar) const;

  /// In batch @p b, whose columns the vector's components begin with.
  void gradient_in_batch(std::size_t b, const Pack *scalar, Pack *u, Pack *v) const;
  void start_divergence(std::size_t b, const Pack *u, const Pack *v, VolumeField &result) const;

  /// Adds what the neighbours' fluxes contribute.
  void finish_divergence(VolumeField &result) const;

  std::size_t first_column(std::size_t b) const
  {
    return operators->space().batches()[b].start(Kind::pressure) / lanes;
  }

  const Operators *operators;
  int n_levels;
  FaceExchange faces;
  double eigenvalue_bound = 0;
  mutable Array<double> own;
  mutable Array<double> neighbours;
  mutable Array<Pack> batch_vector;
  Array<Pack> local_bounds;
};
} // namespace bora::internal
