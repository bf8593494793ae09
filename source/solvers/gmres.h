#pragma once

#include "discretization/space.h"

namespace bora::internal
{
/// Sets @p out to a linear function of @p in.
using LinearMap = std::function<void(const Nodal &in, Nodal &out)>;

struct GmresResult
{
  int iterations;
  bool converged;
};

/// Trilinos's right-preconditioned GMRES, on the pressure nodes of a space.
class Gmres
{
public:
  /// Valid until the space's degrees change. Collective.
  explicit Gmres(const Space &space);

  /// Starts from zero, and reduces the residual by the factor @p reduction. Collective.
  GmresResult solve(const LinearMap &matrix, const LinearMap &preconditioner, Nodal &rhs, Nodal &solution,
                    double reduction, int max_iterations) const;

private:
  struct Layout;
  std::shared_ptr<const Layout> layout;
};
} // namespace bora::internal
