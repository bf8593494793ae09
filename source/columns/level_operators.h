#pragma once

#include "columns/volume_field.h"
#include "discretization/operators.h"

namespace bora::internal
{
/// The gradient and divergence of Operators, on all levels at once and with one message a neighbour. The
/// space must have equal degrees. Valid until it changes. All functions are collective.
template <typename Real>
class LevelOperators
{
public:
  using Pack = PackOf<Real>;
  using VolumeField = BasicVolumeField<Real>;
  using VolumeVector = BasicVolumeVector<Real>;

  LevelOperators(const Operators &operators, int n_levels);

  VolumeVector gradient(const VolumeField &scalar) const;

  /// Works on the two components of a gradient, in the columns of pack c.
  using Response = std::function<void(std::size_t c, Pack *u, Pack *v)>;

  /// Hands the gradient of a @p scalar to @p use while it is in the cache.
  void with_gradient(const Pack *scalar, const Response &use) const;

  /// Adds to @p sum the divergence of the flux into which the columns' @p response turns the gradient of a @p
  /// scalar, times the @p weights if there are any. The response may set its own columns of the sum. Neither
  /// vector leaves the cache.
  void add_divergence_of_response(const Pack *scalar, const Response &response, const Pack *weights,
                                  Pack *sum) const;

  /// What crosses an open side in a divergence. Other functions than the next two take nothing.
  enum class AtOpenSides
  {
    nothing,
    own_flux
  };

  /// The divergence of the flux that @p set gives to the columns of each pack.
  VolumeField divergence_of(const Response &set, AtOpenSides crossing = AtOpenSides::nothing) const;
  VolumeField divergence(const VolumeField &u, const VolumeField &v,
                         AtOpenSides crossing = AtOpenSides::nothing) const;

  /// Metric::area, and the slope of a reference @p direction along an @p axis of the frame, in pack @p c.
  const Pack &area(std::size_t c) const { return geometry.column(c)[area_level]; }
  Pack reference_slope(std::size_t c, int direction, int axis) const
  {
    return geometry.column(c)[2 * direction + axis] * geometry.column(c)[inverse_area_level];
  }

  /// The vertical component of the curl.
  VolumeField curl(const VolumeField &u, const VolumeField &v) const;

  /// An upper bound of the eigenvalues of -div grad, in 1/m².
  double largest_eigenvalue() const { return eigenvalue_bound; }

  /// The same if the whole mesh were as it is in the columns of pack @p c.
  const Pack &largest_eigenvalue(std::size_t c) const { return local_bounds[c]; }

private:
  /// After the four of Metric::flux.
  static constexpr int area_level = 4;
  static constexpr int inverse_area_level = 5;
  static constexpr int inverse_weight_level = 6; ///< Of the pressure's area, with which masses are summed.
  static constexpr int n_geometry_levels = 7;

  const std::vector<Space::Batch> &batches() const { return space->batches(precision_of<Real>); }

  /// Calls `work(kernels, c)` with the CellKernels of batch @p b, and its first pack of columns.
  template <typename Work>
  void in_batch(std::size_t b, const Work &work) const;

  void exchange_traces(const Pack *scalar) const;

  /// Sets `batch_vector` to the gradient in batch @p b.
  void gradient_in_batch(std::size_t b, const Pack *scalar) const;

  /// Lets some @p work have the columns of `batch_vector`.
  void visit_columns(std::size_t b, const Response &work) const;

  /// Adds the cells' own part of the divergence of `batch_vector`.
  void start_divergence(std::size_t b, const Pack *weights, Pack *sum) const;

  void find_open_faces();

  /// Adds what the neighbours' fluxes contribute.
  void finish_divergence(const Pack *weights, Pack *sum) const;

  /// One face of a batch's cells.
  struct OpenFace
  {
    Pack signs; ///< -1 in the lanes where it lies on an open side, and else 1.
    std::size_t first_trace;
    int n_packs;
  };

  const Space *space;
  int n_levels;
  BasicFaceExchange<Real> faces;
  VolumeField geometry;
  double eigenvalue_bound = 0;
  mutable Array<Real> own;
  mutable Array<Real> neighbours;
  mutable std::array<Array<Pack>, 2> batch_vector;
  Array<Pack> local_bounds;
  std::vector<OpenFace> open_faces;
};
} // namespace bora::internal
