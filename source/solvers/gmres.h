#pragma once

#include "solvers/inner_products.h"

#include <memory>
#include <optional>
#include <string>

namespace bora::internal
{
/// Sets all of @p out to a linear function of @p in. The two are aligned, and do not overlap.
template <typename Real>
using LinearMap = std::function<void(const Real *in, Real *out)>;

struct GmresResult
{
  int iterations = 0;
  bool converged = false;
  double reduction = 1;     ///< The last residual's norm over the first's, by GMRES's own recurrence.
  bool has_stalled = false; ///< Whether the later half of the iterations gained next to nothing.

  /// What went wrong in a solve for the pressure whose residual began largest at that @p place.
  std::string failure(const std::string &place) const;
};

/**
 * Trilinos Belos's flexible GMRES (Saad 1993), preconditioned from the right, on plain arrays.
 *
 * An iteration takes one product with the matrix, one with the preconditioner, and as a rule one global sum.
 * It keeps two arrays, which are allocated when first needed and then serve all later solves.
 */
template <typename Real>
class Gmres
{
public:
  /// For arrays that have @p length numbers on this rank. Collective.
  Gmres(const Communicator &communicator, std::size_t length, InnerProducts<Real> inner_products,
        int restart_length = 30);
  Gmres(Gmres &&) noexcept;
  Gmres &operator=(Gmres &&) noexcept;
  ~Gmres();

  /// Adds to @p solution the x with `matrix x = residual`, to within the factor @p reduction. A caller that
  /// knows the residual's @p norm saves a global sum. Collective.
  GmresResult solve(const LinearMap<Real> &matrix, const LinearMap<Real> &preconditioner,
                    const Real *residual, Real *solution, double reduction, int max_iterations,
                    std::optional<double> norm = {});

private:
  struct Krylov;
  std::unique_ptr<Krylov> krylov;
};
} // namespace bora::internal
