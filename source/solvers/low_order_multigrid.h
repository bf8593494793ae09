#pragma once

#include "discretization/coefficients.h"

namespace bora::internal
{
/// Rough coefficients of a p - τ² div(c grad p) at a physical point, which hold for a whole run.
struct TypicalCoefficients
{
  double a;
  double c;
};
using TypicalProblem = std::function<TypicalCoefficients(const Vector3 &point)>;

/**
 * Algebraic multigrid on a five-point finite-volume version of the Helmholtz operator, whose volumes are the
 * Gauss nodes' shares. It covers only the *stiff* cells, which waves cross within a stage, such as polar rows
 * and flat cells. It depends on nothing but the degrees and the rounded weight, so a restart rebuilds it
 * exactly.
 */
class LowOrderMultigrid
{
public:
  LowOrderMultigrid(const Space &space, const TypicalProblem &problem);

  /// With the coefficients of @p other, which it shares, and a times the @p factor. It is not yet prepared.
  LowOrderMultigrid(const LowOrderMultigrid &other, double factor);

  /// Follows a change of the space.
  void reinit();

  /// Prepares for the implicit @p weight τ, in s. Collective.
  void prepare(double weight);

  /// The share of all unknowns that lies in stiff cells.
  double covered_share() const { return covered; }

  /// The stiffness that the V-cycle leaves: the geometric mean of the largest and the mean over the cells.
  /// A cell's stiffness is the squared Courant number of its waves, on half its width over its number of
  /// velocity nodes a direction.
  double remaining_stiffness() const { return remaining; }

  /// Adds @p factor times one V-cycle, scaled so that its product with the DG operator has eigenvalues
  /// between about 0.15 and 1. Collective.
  template <typename Real>
  void add(double factor, const Real *residual, Real *correction) const;

private:
  struct Hierarchy;
  class Assembly;

  double stiffness(int cell) const;

  const Space *space;
  std::shared_ptr<Coefficients> typical; ///< The mass, K_xx and K_yy, without τ².
  double mass_factor = 1;
  double prepared_weight = 0;
  double remaining = 0;
  double covered = 0;
  std::shared_ptr<Hierarchy> hierarchy;
};
} // namespace bora::internal
