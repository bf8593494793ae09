#include "solvers/gmres.h"

#include <bora/base/errors.h>

#include "solvers/belos_vectors.h"

#include <BelosBlockFGmresIter.hpp>

#include <cmath>
#include <numeric>

namespace bora::internal
{
namespace
{
using Teuchos::RCP;
using Dense = Teuchos::SerialDenseMatrix<int, double>;

/// A sound solve may gain little in fewer iterations than this.
constexpr int fewest_to_stall = 20;

/**
 * Classical Gram-Schmidt with one global sum, where Belos's own variants take two to four: the length of what
 * remains of the new vector follows from Pythagoras's theorem. That difference cancels, and each cancellation
 * multiplies the basis's departure from orthogonality. Once that may matter, a second pass follows.
 */
template <typename Real>
class GramSchmidt : public Belos::MatOrthoManager<double, KrylovVectors<Real>, LinearMap<Real>>
{
  using Base = Belos::MatOrthoManager<double, KrylovVectors<Real>, LinearMap<Real>>;
  using Blocks = Teuchos::Array<RCP<Dense>>;
  using Bases = Teuchos::ArrayView<RCP<const KrylovVectors<Real>>>;

public:
  explicit GramSchmidt(InnerProducts<Real> products) : products(std::move(products)) {}

  double length_of(const Real *vector) const { return std::sqrt(products({{vector, vector}}).front()); }

  void begin_basis() { departure = std::numeric_limits<Real>::epsilon(); }

private:
  /// A departure from orthogonality falsifies GMRES's residual by about as much, relative to itself.
  static constexpr double harmless_departure = std::is_same_v<Real, double> ? 1e-4 : 1e-2;

  int projectAndNormalizeWithMxImpl(KrylovVectors<Real> &next, RCP<KrylovVectors<Real>> /*weighted*/,
                                    Blocks components, RCP<Dense> length, Bases bases) const override
  {
    const KrylovVectors<Real> &basis = *bases[0];
    const int size = basis.count();
    std::vector<Factors<Real>> factors(size + 1, {next[0], next[0]});
    for (int k = 0; k < size; ++k)
      factors[k].first = basis[k];

    components[0]->putScalar(0);
    for (int pass = 0; pass < 2; ++pass) {
      const std::vector<double> sums = products(factors);
      const double remaining_square =
          sums.back() - std::inner_product(sums.begin(), sums.end() - 1, sums.begin(), 0.);
      departure *= remaining_square > 0 ? sums.back() / remaining_square : HUGE_VAL;
      for (int k = 0; k < size; ++k)
        (*components[0])(k, 0) += sums[k];

      // If nothing remains, the solution lies in the basis: a length of zero makes the residual zero.
      const double remaining = std::sqrt(std::max(remaining_square, 0.));
      const bool is_last = pass == 1 || departure < harmless_departure;
      basis.combine(sums.data(), -1, is_last && remaining > 0 ? -1 / remaining : -1, next[0]);
      (*length)(0, 0) = remaining;
      if (is_last)
        break;
    }
    return 1;
  }

  // GMRES calls none of the rest.
  using Base::normalize, Base::project;
  using Base::orthogError, Base::orthonormError;
  void project(KrylovVectors<Real> &, RCP<KrylovVectors<Real>>, Blocks, Bases) const override
  {
    not_for_gmres();
  }
  int normalize(KrylovVectors<Real> &, RCP<KrylovVectors<Real>>, RCP<Dense>) const override
  {
    not_for_gmres();
  }
  double orthonormError(const KrylovVectors<Real> &, RCP<const KrylovVectors<Real>>) const override
  {
    not_for_gmres();
  }
  double orthogError(const KrylovVectors<Real> &, RCP<const KrylovVectors<Real>>,
                     const KrylovVectors<Real> &) const override
  {
    not_for_gmres();
  }
  void setParameterList(const RCP<Teuchos::ParameterList> &) override { not_for_gmres(); }
  void setLabel(const std::string &) override { not_for_gmres(); }
  const std::string &getLabel() const override { not_for_gmres(); }

  InnerProducts<Real> products;
  mutable double departure = 0;
};

/// Ends the iteration when the residual is small enough or not finite, or when the iterations are spent.
template <typename Real>
struct Stop : Belos::StatusTest<double, KrylovVectors<Real>, LinearMap<Real>>
{
  Belos::StatusType
  checkStatus(Belos::Iteration<double, KrylovVectors<Real>, LinearMap<Real>> *iteration) override
  {
    iteration->getNativeResiduals(&residual);
    iterations = iteration->getNumIters();
    if (2 * iterations <= max_iterations)
      halfway_residual = residual[0];
    return getStatus();
  }

  Belos::StatusType getStatus() const override
  {
    const bool goes_on = std::isfinite(residual[0]) && residual[0] > target && iterations < max_iterations;
    return goes_on ? Belos::Failed : Belos::Passed;
  }

  void reset() override { iterations = 0; }
  void print(std::ostream &stream, int /*indent*/) const override { stream << residual[0] << '\n'; }

  double target = 0;
  int max_iterations = 0;
  int iterations = 0;
  double halfway_residual = 0;
  std::vector<double> residual{0.};
};
} // namespace

template <typename Real>
struct Gmres<Real>::Krylov
{
  Krylov(const KrylovVectors<Real> &shape, InnerProducts<Real> products, int restart_length)
      : gram_schmidt(std::move(products))
  {
    // Belos takes only the shape from these vectors, so they never get any memory.
    const RCP<KrylovVectors<Real>> vector = Teuchos::rcp(new KrylovVectors<Real>(shape));
    problem.setOperator(Teuchos::rcpFromRef(matrix));
    problem.setRightPrec(Teuchos::rcpFromRef(preconditioner));
    problem.setInitResVec(vector);
    problem.setInitPrecResVec(vector);
    problem.setProblem(vector, vector);
    Teuchos::ParameterList sizes;
    sizes.set("Num Blocks", static_cast<int>(std::min<std::ptrdiff_t>(restart_length, shape.global_length)));
    iteration.emplace(Teuchos::rcpFromRef(problem), Teuchos::rcp(new Belos::OutputManager<double>),
                      Teuchos::rcpFromRef(stop), Teuchos::rcpFromRef(gram_schmidt), sizes);
  }

  /// Iterates until the stop or a full basis, and returns the correction.
  RCP<KrylovVectors<Real>> cycle(const Real *residual, double norm)
  {
    Belos::GmresIterationState<double, KrylovVectors<Real>> start;
    start.V = iteration->getState().V;
    Real *first = (*start.V)[0];
    for_each_index(start.V->length, [=, scale = static_cast<Real>(1 / norm)](std::size_t i) {
      first[i] = scale * residual[i];
    });
    const RCP<Dense> projected_residual = Teuchos::rcp(new Dense(1, 1));
    (*projected_residual)(0, 0) = norm;
    start.z = projected_residual;

    gram_schmidt.begin_basis();
    iteration->initializeGmres(start);
    iteration->iterate();
    return iteration->getCurrentUpdate();
  }

  LinearMap<Real> matrix;
  LinearMap<Real> preconditioner;
  Belos::LinearProblem<double, KrylovVectors<Real>, LinearMap<Real>> problem;
  GramSchmidt<Real> gram_schmidt;
  Stop<Real> stop;
  std::optional<Belos::BlockFGmresIter<double, KrylovVectors<Real>, LinearMap<Real>>> iteration;
};

template <typename Real>
Gmres<Real>::Gmres(const Communicator &communicator, std::size_t length, InnerProducts<Real> inner_products,
                   int restart_length)
{
  const auto global_length = static_cast<std::ptrdiff_t>(communicator.sum(static_cast<double>(length)));
  krylov = std::make_unique<Krylov>(KrylovVectors<Real>(length, global_length, 1), std::move(inner_products),
                                    restart_length);
}

template <typename Real>
Gmres<Real>::Gmres(Gmres &&) noexcept = default;
template <typename Real>
Gmres<Real> &Gmres<Real>::operator=(Gmres &&) noexcept = default;
template <typename Real>
Gmres<Real>::~Gmres() = default;

template <typename Real>
GmresResult Gmres<Real>::solve(const LinearMap<Real> &matrix, const LinearMap<Real> &preconditioner,
                               const Real *residual, Real *solution, double reduction, int max_iterations,
                               std::optional<double> norm)
{
  const double first_norm = norm ? *norm : krylov->gram_schmidt.length_of(residual);
  if (first_norm == 0)
    return {0, true, 0};

  krylov->matrix = std::cref(matrix);
  krylov->preconditioner = std::cref(preconditioner);
  krylov->iteration->resetNumIters();
  Stop<Real> &stop = krylov->stop;
  stop.target = reduction * first_norm;
  stop.max_iterations = max_iterations;

  Array<Real> remainder;
  double cycle_norm = first_norm;
  while (true) {
    const RCP<KrylovVectors<Real>> correction = krylov->cycle(residual, cycle_norm);
    if (correction.is_null())
      break;
    const Real *change = (*correction)[0];
    for_each_index(correction->length, [=](std::size_t i) { solution[i] += change[i]; });
    if (stop.getStatus() == Belos::Passed)
      break;

    // The basis is full: begin again with what is left of the residual.
    Array<Real> product(correction->length);
    matrix(change, product.data());
    for_each_index(product.size(), [&](std::size_t i) { product[i] = residual[i] - product[i]; });
    remainder = std::move(product);
    residual = remainder.data();
    cycle_norm = krylov->gram_schmidt.length_of(residual);
  }
  return {stop.iterations, std::isfinite(first_norm) && stop.residual[0] <= stop.target,
          stop.residual[0] / first_norm,
          stop.iterations >= fewest_to_stall && stop.residual[0] > stop.halfway_residual / 2};
}

std::string GmresResult::failure(const std::string &place) const
{
  if (!std::isfinite(reduction))
    return "the solve for the pressure met values that are not finite at " + place;
  return text("the solve for the pressure ", has_stalled ? "stalled within " : "did not converge in ",
              iterations, " iterations, and left ", reduction, " of its residual, which began largest at ",
              place);
}

template class Gmres<double>;
template class Gmres<float>;
} // namespace bora::internal
