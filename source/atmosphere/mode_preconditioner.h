#pragma once

#include "atmosphere/background_fields.h"
#include "solvers/shifted_laplacian.h"

namespace bora::internal
{
/**
 * An approximate inverse of the atmosphere's Helmholtz operator, which is about V - h ∇², where V acts within
 * each column and h is the squared distance that sound covers in τ.
 *
 * It first inverts each column's own V exactly. What is left, 1 - V⁻¹ h ∇², is taken to be that of the
 * reference atmosphere over flat ground. In the eigenvectors of V/h, the *vertical modes*, it falls apart
 * into one two-dimensional problem 1 - ∇²/λ for each eigenvalue λ. Only the deep modes need solving.
 */
template <typename Real>
class ModePreconditioner
{
public:
  using Pack = PackOf<Real>;
  using VolumeField = BasicVolumeField<Real>;
  using Columns = BasicColumns<Real>;
  using Background = BasicBackground<Real>;

  /// For solves to a relative @p tolerance.
  ModePreconditioner(const Background &background, double tolerance);

  /// Follows a change of the space, after the background has.
  void reinit();

  /// For the implicit @p weight τ. V π = π + c F', where ∫ a F φ dζ = ∫ π φ' dζ (see FluxSystem). Collective.
  void prepare(double weight, const VolumeField &a, const VolumeField &c);

  /// Collective.
  void apply(const Pack *residual, Pack *correction);

private:
  struct Mode
  {
    double eigenvalue; ///< λ, in 1/m².
    std::vector<Real> shape;
    std::vector<Real> weights; ///< Give a column's amplitude.
    Array<Pack> amplitudes;
    Array<Pack> solved;
  };

  void find_modes(double tau);
  void find_amplitudes(std::size_t c, const Pack *column);

  /// Gives a column the solved amplitudes in place of those that it had.
  void correct_modes(std::size_t c, Pack *column) const;

  const Background &background;
  const Columns &columns;
  bool aims_at_one_iteration;
  FluxSystem<Real> vertical;
  VolumeField compression;
  double modes_weight = 0;
  std::vector<Mode> modes;
  ShiftedLaplacians<Real> inverses;
};
} // namespace bora::internal
