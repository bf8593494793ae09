#include "solvers/chebyshev.h"

#include "numerics/simd.h"

namespace bora::internal
{
namespace
{
/// Of the operator times its inverse blocks: 2 if cells touched only their neighbours. They reach farthest
/// at low degrees, and a bound that holds only for degree 4 triples the iterations of an adaptive run.
constexpr double highest_eigenvalue = 2.35;

/// The eigenvalues of a V-cycle times the operator lie between these (see LowOrderMultigrid::add). The upper
/// bound has a tenth to spare, since a polynomial grows fast beyond its interval.
constexpr double lowest_after_cycle = 0.14;
constexpr double highest_after_cycle = 1.1;

/// A single cycle is weighted for a typical eigenvalue, a little above the geometric mean of those bounds.
constexpr double typical_after_cycle = 0.45;

/// Of the operator times its inverse blocks, for a given stiffness (see LowOrderMultigrid). It belongs to the
/// smoothest mode, which feels only the mass, while the blocks also resist the jumps at their faces. The
/// factors are fitted to the spectra on a periodic mesh; equal degrees have a checkerboard mode that lies
/// lower.
double lowest_eigenvalue_at(double stiffness, bool has_equal_degrees)
{
  return 1 / (1 + 0.7 * std::sqrt(stiffness) + (has_equal_degrees ? 1 : 0.25) * stiffness);
}

/// n Chebyshev steps damp an error by 2 exp(-2n/√condition), so these gain a factor of about 7. Fewer steps
/// would need more of GMRES's global sums; more would overshoot the tolerance in its last iteration. The
/// count is odd, so that the preconditioned operator stays positive where an eigenvalue exceeds the upper
/// bound.
int steps_for(double condition)
{
  return 1 + 2 * static_cast<int>(0.66 * std::sqrt(condition));
}
} // namespace

ChebyshevPreconditioner::ChebyshevPreconditioner(const HelmholtzOperator &helmholtz,
                                                 const LowOrderMultigrid &multigrid)
    : helmholtz(&helmholtz), multigrid(&multigrid), blocks(helmholtz), product(helmholtz.mass().size()),
      step(product.size(), 0.)
{
  lowest_eigenvalue =
      lowest_eigenvalue_at(multigrid.remaining_stiffness(), helmholtz.space().velocity_excess() == 0);
  n_steps = steps_for(highest_eigenvalue / lowest_eigenvalue);
}

void ChebyshevPreconditioner::run_multigrid(const double *residual, double *correction)
{
  // Where multigrid does most of the work, three cycles take the weights of a Chebyshev polynomial.
  const int n_cycles = multigrid->covered_share() > 0.5 ? 3 : 1;
  std::fill_n(correction, product.size(), 0.);
  for (int cycle = 0; cycle < n_cycles; ++cycle) {
    if (cycle > 0) {
      helmholtz->apply(correction, product.data());
      for_each_index(product.size(), [&](std::size_t i) { product[i] = residual[i] - product[i]; });
    }
    const double share = (1 + std::cos(pi * (cycle + 0.5) / n_cycles)) / 2;
    const double root = n_cycles == 1
                            ? typical_after_cycle
                            : lowest_after_cycle + share * (highest_after_cycle - lowest_after_cycle);
    multigrid->add(1 / root, cycle == 0 ? residual : product.data(), correction);
  }
}

void ChebyshevPreconditioner::apply(const double *residual, double *correction)
{
  const double centre = (highest_eigenvalue + lowest_eigenvalue) / 2;
  const double radius = (highest_eigenvalue - lowest_eigenvalue) / 2;
  double ratio = radius / centre;
  double momentum = 0;
  double gain = 1 / centre;
  bool from_zero = multigrid->covered_share() == 0;

  const std::vector<Space::Batch> &batches = helmholtz->space().batches();
  const auto advance = [&](std::size_t b) {
    const std::size_t start = batches[b].start(Kind::pressure);
    const int n_nodes = (batches[b].degree + 1) * (batches[b].degree + 1);
    const Pack *rhs = as_packs(&residual[start]);
    Pack *remainder = as_packs(&product[start]);
    Pack *change = as_packs(&step[start]);
    Pack *sum = as_packs(&correction[start]);
    for (int i = 0; i < n_nodes; ++i)
      remainder[i] = from_zero ? rhs[i] : rhs[i] - remainder[i];
    blocks.apply(batches[b], &product[start]);
    for (int i = 0; i < n_nodes; ++i) {
      change[i] = from_zero ? gain * remainder[i] : momentum * change[i] + gain * remainder[i];
      sum[i] = from_zero ? change[i] : sum[i] + change[i];
    }
  };

  if (!from_zero)
    run_multigrid(residual, correction);
  for (int i = 0; i < n_steps; ++i) {
    for (std::size_t b = 0; from_zero && b < batches.size(); ++b)
      advance(b);
    if (!std::exchange(from_zero, false))
      helmholtz->apply(correction, product.data(), advance);
    const double next = 1 / (2 * centre / radius - ratio);
    momentum = next * std::exchange(ratio, next);
    gain = 2 * next / radius;
  }
}
} // namespace bora::internal
