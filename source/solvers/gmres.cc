#include "solvers/gmres.h"

#include <AztecOO.h>
#include <Epetra_Map.h>
#include <Epetra_MpiComm.h>
#include <Epetra_Operator.h>
#include <Epetra_Vector.h>

#include <algorithm>

namespace bora::internal
{
namespace
{
constexpr int restart_length = 50;

/// A LinearMap as Trilinos wants it. It works on copies: Trilinos's arrays are not aligned, and may coincide.
class EpetraMap : public Epetra_Operator
{
public:
  EpetraMap(const LinearMap &function, const Epetra_Map &map, std::array<Nodal, 2> &buffers)
      : function(function), map(map), buffers(buffers)
  {
  }

  int Apply(const Epetra_MultiVector &in, Epetra_MultiVector &out) const override
  {
    std::copy_n(in[0], in.MyLength(), buffers[0].data());
    function(buffers[0], buffers[1]);
    std::copy_n(buffers[1].data(), out.MyLength(), out[0]);
    return 0;
  }

  int ApplyInverse(const Epetra_MultiVector &in, Epetra_MultiVector &out) const override
  {
    return Apply(in, out);
  }
  int SetUseTranspose(bool /*transpose*/) override { return -1; }
  bool UseTranspose() const override { return false; }
  bool HasNormInf() const override { return false; }
  double NormInf() const override { return 0; }
  const char *Label() const override { return "Bora"; }
  const Epetra_Comm &Comm() const override { return map.Comm(); }
  const Epetra_Map &OperatorDomainMap() const override { return map; }
  const Epetra_Map &OperatorRangeMap() const override { return map; }

private:
  const LinearMap &function;
  const Epetra_Map &map;
  std::array<Nodal, 2> &buffers;
};
} // namespace

struct Gmres::Layout : Epetra_Map
{
  using Epetra_Map::Epetra_Map;
};

Gmres::Gmres(const Space &space)
    : layout(std::make_shared<Layout>(-1LL, static_cast<int>(space.n_nodes(Kind::pressure)), 0LL,
                                      Epetra_MpiComm(space.communicator().get())))
{
}

GmresResult Gmres::solve(const LinearMap &matrix, const LinearMap &preconditioner, Nodal &rhs,
                         Nodal &solution, double reduction, int max_iterations) const
{
  solution.assign(rhs.size(), 0.);
  std::array<Nodal, 2> buffers{Nodal(rhs.size()), Nodal(rhs.size())};
  EpetraMap epetra_matrix(matrix, *layout, buffers);
  EpetraMap epetra_preconditioner(preconditioner, *layout, buffers);
  Epetra_Vector x(View, *layout, solution.data());
  Epetra_Vector b(View, *layout, rhs.data());

  AztecOO solver;
  solver.SetUserOperator(&epetra_matrix);
  solver.SetLHS(&x);
  solver.SetRHS(&b);
  solver.SetPrecOperator(&epetra_preconditioner);
  solver.SetAztecOption(AZ_solver, AZ_gmres);
  solver.SetAztecOption(AZ_init_guess, AZ_ZERO);
  solver.SetAztecOption(AZ_kspace, restart_length);
  solver.SetAztecOption(AZ_orthog, AZ_single_classic);
  solver.SetAztecOption(AZ_conv, AZ_r0);
  solver.SetAztecOption(AZ_output, AZ_none);
  solver.SetAztecOption(AZ_diagnostics, AZ_none);
  solver.Iterate(max_iterations, reduction);
  // "Loss" means that the recurrence converged, and round-off keeps the true residual from following.
  const auto status = static_cast<int>(solver.GetAztecStatus()[AZ_why]);
  return {solver.NumIters(),
          status == AZ_normal || (status == AZ_loss && solver.ScaledResidual() < 1e3 * reduction)};
}
} // namespace bora::internal
