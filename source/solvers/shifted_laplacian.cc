#include "solvers/shifted_laplacian.h"

namespace bora::internal
{
namespace
{
HelmholtzCoefficients constant_coefficients(const Space &space, double shift)
{
  const Nodal one(space.n_nodes(Kind::velocity), 1.);
  const Nodal zero(one.size(), 0.);
  return {Nodal(space.n_nodes(Kind::pressure), shift), {{{one, zero}, {zero, one}}}};
}
} // namespace

ShiftedLaplacian::ShiftedLaplacian(const Operators &operators, double shift)
    : operators(operators), helmholtz(operators, constant_coefficients(operators.space(), shift)),
      multigrid(operators.space(),
                [shift](const Vector3 & /*point*/) {
                  return TypicalCoefficients{shift, 1};
                }),
      scaled_rhs(helmholtz.mass().size())
{
  multigrid.prepare(1);
  preconditioner.emplace(helmholtz, multigrid);
}

void ShiftedLaplacian::apply(const double *rhs, double *solution)
{
  const double *area = operators.area(Kind::pressure).data();
  for_each_index(scaled_rhs.size(), [&](std::size_t i) { scaled_rhs[i] = area[i] * rhs[i]; });
  preconditioner->apply(scaled_rhs.data(), solution);
}
} // namespace bora::internal
