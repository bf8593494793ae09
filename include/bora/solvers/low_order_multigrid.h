#pragma once

#include <bora/discretization/coefficients.h>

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
 * Trilinos ML on a five-point finite-volume version of the Helmholtz operator, whose volumes are the Gauss
 * nodes' shares. It covers only the *stiff* cells, which waves cross within a stage, such as polar rows and
 * flat cells. It depends on nothing but the degrees and the rounded weight, so a restart rebuilds it exactly.
 */
class LowOrderMultigrid
{
public:
  /// The stiffness (see SeparableBlocks) from which a cell is covered.
  static double threshold;

  LowOrderMultigrid(const Space &space, const TypicalProblem &problem);

  /// Follows a change of the space.
  void reinit();

  /// Prepares for the implicit @p weight τ, in s. Collective.
  void prepare(double weight);

  /// Whether any rank has a stiff cell.
  bool is_needed() const { return hierarchy != nullptr; }

  /// One V-cycle; zero outside the stiff cells. Collective.
  void apply(const Nodal &residual, Nodal &correction) const;

private:
  struct Hierarchy;
  class Assembly;

  const Space *space;
  Coefficients typical; ///< The mass, K_xx and K_yy, without τ².
  double prepared_weight = 0;
  std::shared_ptr<Hierarchy> hierarchy;
};
} // namespace bora::internal
