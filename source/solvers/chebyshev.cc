#include "solvers/chebyshev.h"

#include "numerics/simd.h"

#include <algorithm>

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
int steps_for(double condition, double effort)
{
  return 1 + 2 * static_cast<int>(0.66 * effort * std::sqrt(condition));
}
} // namespace

template <typename Real>
ChebyshevPreconditioner<Real>::ChebyshevPreconditioner(const BasicHelmholtzOperator<Real> &helmholtz,
                                                       const LowOrderMultigrid &multigrid, double effort)
    : helmholtz(&helmholtz), multigrid(&multigrid), blocks(helmholtz), product(helmholtz.mass().size()),
      last_change(product.size(), 0)
{
  const double lowest_eigenvalue =
      lowest_eigenvalue_at(multigrid.remaining_stiffness(), helmholtz.space().velocity_excess() == 0);
  const double centre = (highest_eigenvalue + lowest_eigenvalue) / 2;
  const double radius = (highest_eigenvalue - lowest_eigenvalue) / 2;
  double ratio = radius / centre;
  steps.push_back({0, static_cast<Real>(1 / centre)});
  for (int i = 1; i < steps_for(highest_eigenvalue / lowest_eigenvalue, effort); ++i) {
    const double next = 1 / (2 * centre / radius - ratio);
    steps.push_back(
        {static_cast<Real>(next * std::exchange(ratio, next)), static_cast<Real>(2 * next / radius)});
  }
}

template <typename Real>
void ChebyshevPreconditioner<Real>::run_multigrid(const Real *residual, Real *correction)
{
  // Where multigrid does most of the work, three cycles take the weights of a Chebyshev polynomial.
  const int n_cycles = multigrid->covered_share() > 0.5 ? 3 : 1;
  std::fill_n(correction, product.size(), 0);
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

template <typename Real>
void ChebyshevPreconditioner<Real>::advance(std::size_t i, const Space::Batch &batch, const Real *residual,
                                            Real *correction)
{
  const bool from_zero = i == 0 && starts_from_zero();
  const Real momentum = steps[i].momentum;
  const Real gain = steps[i].gain;
  const std::size_t start = batch.start(Kind::pressure);
  const int n_nodes = (batch.degree + 1) * (batch.degree + 1);
  const Pack *rhs = as_packs(&residual[start]);
  Pack *remainder = as_packs(&product[start]);
  Pack *change = as_packs(&last_change[start]);
  Pack *sum = as_packs(&correction[start]);
  for (int node = 0; node < n_nodes; ++node)
    remainder[node] = from_zero ? rhs[node] : rhs[node] - remainder[node];
  blocks.apply(batch, &product[start]);
  for (int node = 0; node < n_nodes; ++node) {
    change[node] = from_zero ? gain * remainder[node] : momentum * change[node] + gain * remainder[node];
    sum[node] = from_zero ? change[node] : sum[node] + change[node];
  }
}

template <typename Real>
void ChebyshevPreconditioner<Real>::apply_together(std::vector<Task> tasks)
{
  // With no messages to share, each runs to its end while its vectors are in the cache.
  if (tasks.size() > 1 && tasks.front().preconditioner->helmholtz->space().communicator().size() == 1) {
    for (const Task &task : tasks)
      apply_together({task});
    return;
  }

  for (const auto &[preconditioner, residual, correction] : tasks)
    if (preconditioner->starts_from_zero())
      for (const Space::Batch &batch : preconditioner->helmholtz->space().batches(precision_of<Real>))
        preconditioner->advance(0, batch, residual, correction);
    else
      preconditioner->run_multigrid(residual, correction);

  const auto step_in = [](std::size_t round, const Task &task) {
    return round + (task.preconditioner->starts_from_zero() ? 1 : 0);
  };
  std::vector<typename BasicHelmholtzOperator<Real>::Product> products;
  for (std::size_t round = 0;; ++round) {
    const auto is_done = [&](const Task &task) {
      return step_in(round, task) >= task.preconditioner->steps.size();
    };
    tasks.erase(std::remove_if(tasks.begin(), tasks.end(), is_done), tasks.end());
    if (tasks.empty())
      return;
    products.clear();
    for (const auto &[preconditioner, residual, correction] : tasks)
      products.push_back({preconditioner->helmholtz, correction, preconditioner->product.data()});
    const std::vector<Space::Batch> &batches =
        products.front().helmholtz->space().batches(precision_of<Real>);
    BasicHelmholtzOperator<Real>::apply_together(products, [&](std::size_t t, std::size_t b) {
      tasks[t].preconditioner->advance(step_in(round, tasks[t]), batches[b], tasks[t].residual,
                                       tasks[t].correction);
    });
  }
}

template class ChebyshevPreconditioner<double>;
template class ChebyshevPreconditioner<float>;
} // namespace bora::internal
