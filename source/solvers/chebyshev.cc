#include <bora/numerics/simd.h>
#include <bora/solvers/chebyshev.h>

static double tune(const char *name, double value)
{
  return getenv(name) ? atof(getenv(name)) : value;
}
namespace bora::internal
{
namespace
{
/// Odd, so that the preconditioned operator stays positive where an eigenvalue exceeds the bound below.
const int n_steps = tune("T_STEPS", 3);

/// Of the operator times its inverse blocks: 2 if cells touched only their neighbours.
const double highest_eigenvalue = tune("T_HIGH", 2.1);
} // namespace

ChebyshevPreconditioner::ChebyshevPreconditioner(const HelmholtzOperator &helmholtz,
                                                 const LowOrderMultigrid &multigrid)
    : helmholtz(&helmholtz), multigrid(&multigrid), blocks(helmholtz), product(helmholtz.mass().size()),
      step(product.size(), 0.)
{
  // A fit to measured spectra. Where cells are stiffer, the multigrid takes the low end.
  const double stiffness =
      std::min(helmholtz.space().communicator().max(blocks.stiffness()), LowOrderMultigrid::threshold);
  lowest_eigenvalue = 1 / (1 + tune("T_LOW", 1.5) * helmholtz.space().max_degree() * std::sqrt(stiffness));
}

void ChebyshevPreconditioner::apply(const Nodal &residual, Nodal &correction)
{
  const double centre = (highest_eigenvalue + lowest_eigenvalue) / 2;
  const double radius = (highest_eigenvalue - lowest_eigenvalue) / 2;
  double ratio = radius / centre;
  double momentum = 0;
  double gain = 1 / centre;
  bool from_zero = !multigrid->is_needed();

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
    multigrid->apply(residual, correction);
  for (int i = 0; i < n_steps; ++i) {
    for (std::size_t b = 0; from_zero && b < batches.size(); ++b)
      advance(b);
    if (!std::exchange(from_zero, false))
      helmholtz->apply(correction, product, advance);
    const double next = 1 / (2 * centre / radius - ratio);
    momentum = next * std::exchange(ratio, next);
    gain = 2 * next / radius;
  }
}
} // namespace bora::internal
