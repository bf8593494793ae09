#include "solvers/shifted_laplacian.h"

#include "discretization/rounding.h"

namespace bora::internal
{
template <typename Real>
ShiftedLaplacians<Real>::Inverse::Inverse(const ShiftedLaplacians &owner, double shift, double effort)
    : helmholtz(*owner.laplacian, Nodal(owner.operators.space().n_nodes(Kind::pressure), shift)),
      multigrid(owner.unit_multigrid, shift), scaled_rhs(helmholtz.mass().size())
{
  multigrid.prepare(1);
  preconditioner.emplace(helmholtz, multigrid, effort);
}

template <typename Real>
ShiftedLaplacians<Real>::ShiftedLaplacians(const Operators &operators)
    : operators(operators), unit_multigrid(operators.space(), [](const Vector3 & /*point*/) {
        return TypicalCoefficients{1, 1};
      })
{
  reinit();
}

template <typename Real>
void ShiftedLaplacians<Real>::reinit()
{
  const Space &space = operators.space();
  const Nodal one(space.n_nodes(Kind::velocity), 1.);
  const Nodal zero(one.size(), 0.);
  inverses.clear();
  unit_multigrid.reinit();
  faces.emplace(space);
  laplacian.emplace(
      operators, *faces,
      HelmholtzCoefficients{Nodal(space.n_nodes(Kind::pressure), 0.), {{{one, zero}, {zero, one}}}});
  area = rounded<Real>(space, operators.area(Kind::pressure));
}

template <typename Real>
void ShiftedLaplacians<Real>::set_shifts(const std::vector<double> &shifts, double effort)
{
  inverses.clear();
  for (const double shift : shifts)
    inverses.push_back(std::make_unique<Inverse>(*this, shift, effort));
}

template <typename Real>
void ShiftedLaplacians<Real>::apply(const std::vector<const Real *> &rhs,
                                    const std::vector<Real *> &solutions)
{
  std::vector<typename ChebyshevPreconditioner<Real>::Task> tasks;
  for (std::size_t s = 0; s < inverses.size(); ++s) {
    Real *scaled = inverses[s]->scaled_rhs.data();
    for_each_index(area.size(), [=, given = rhs[s], weights = area.data()](std::size_t i) {
      scaled[i] = weights[i] * given[i];
    });
    tasks.push_back({&*inverses[s]->preconditioner, scaled, solutions[s]});
  }
  ChebyshevPreconditioner<Real>::apply_together(std::move(tasks));
}

template class ShiftedLaplacians<double>;
template class ShiftedLaplacians<float>;
} // namespace bora::internal
