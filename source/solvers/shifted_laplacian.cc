#include "solvers/shifted_laplacian.h"

namespace bora::internal
{
ShiftedLaplacians::Inverse::Inverse(const HelmholtzOperator &laplacian, double shift)
    : helmholtz(laplacian, Nodal(laplacian.mass().size(), shift)),
      multigrid(laplacian.space(),
                [shift](const Vector3 & /*point*/) {
                  return TypicalCoefficients{shift, 1};
                }),
      scaled_rhs(helmholtz.mass().size())
{
  multigrid.prepare(1);
  preconditioner.emplace(helmholtz, multigrid);
}

ShiftedLaplacians::ShiftedLaplacians(const Operators &operators, const std::vector<double> &shifts)
    : operators(operators)
{
  const Space &space = operators.space();
  const Nodal one(space.n_nodes(Kind::velocity), 1.);
  const Nodal zero(one.size(), 0.);
  const HelmholtzOperator laplacian(operators,
                                    {Nodal(space.n_nodes(Kind::pressure), 0.), {{{one, zero}, {zero, one}}}});
  for (const double shift : shifts)
    inverses.push_back(std::make_unique<Inverse>(laplacian, shift));
}

void ShiftedLaplacians::apply(const std::vector<const double *> &rhs, const std::vector<double *> &solutions)
{
  const double *area = operators.area(Kind::pressure).data();
  std::vector<ChebyshevPreconditioner::Task> tasks;
  for (std::size_t s = 0; s < inverses.size(); ++s) {
    double *scaled = inverses[s]->scaled_rhs.data();
    for_each_index(inverses[s]->scaled_rhs.size(),
                   [=, given = rhs[s]](std::size_t i) { scaled[i] = area[i] * given[i]; });
    tasks.push_back({&*inverses[s]->preconditioner, scaled, solutions[s]});
  }
  ChebyshevPreconditioner::apply_together(std::move(tasks));
}
} // namespace bora::internal
