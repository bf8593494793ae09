#pragma once

#include "numerics/array.h"
#include "solvers/gmres.h"

#include <BelosMultiVecTraits.hpp>
#include <BelosOperatorTraits.hpp>

#include <algorithm>
#include <stdexcept>

namespace bora::internal
{
/// Some vectors of one length, as Belos's "multivector". A copy shares their numbers.
template <typename Real>
class KrylovVectors
{
public:
  KrylovVectors(std::size_t length, std::ptrdiff_t global_length, int count)
      : length(length), global_length(global_length), arrays(count)
  {
    std::generate(arrays.begin(), arrays.end(), [] { return std::make_shared<Array<Real>>(); });
  }

  int count() const { return static_cast<int>(arrays.size()); }

  /// A vector takes its memory when it is first used: most solves need only a few of the basis.
  Real *operator[](int k) const
  {
    arrays[k]->resize(length);
    return arrays[k]->data();
  }

  KrylovVectors view(const std::vector<int> &indices) const
  {
    KrylovVectors chosen(length, global_length, 0);
    for (const int k : indices)
      chosen.arrays.push_back(arrays[k]);
    return chosen;
  }

  /// Sets @p target to `scale * (keep * target + Σ weights[k] * vector k)`, in one pass over the memory.
  void combine(const double *weights, double keep, double scale, Real *target) const
  {
    constexpr std::size_t block = 512; // Of the target; it stays in the first-level cache.
    for (std::size_t begin = 0; begin < length; begin += block) {
      const std::size_t size = std::min(block, length - begin);
      Real *sum = target + begin;
      for_each_index(size, [&, kept = static_cast<Real>(scale * keep)](std::size_t i) {
        sum[i] = keep == 0 ? 0 : kept * sum[i];
      });
      for (int k = 0; k < count(); ++k) {
        const Real *term = (*this)[k] + begin;
        const auto weight = static_cast<Real>(scale * weights[k]);
        for_each_index(size, [&](std::size_t i) { sum[i] += weight * term[i]; });
      }
    }
  }

  std::size_t length;
  std::ptrdiff_t global_length;

private:
  std::vector<std::shared_ptr<Array<Real>>> arrays;
};

/// The body of the functions that Belos's interfaces demand for its other solvers.
[[noreturn]] inline void not_for_gmres()
{
  throw std::logic_error("Belos called a function that Bora does not provide");
}
} // namespace bora::internal

// Belos fixes these names.
// NOLINTBEGIN(readability-identifier-naming,readability-named-parameter)
namespace Belos
{
/// What Belos asks of a multivector, with the inner products left to Bora's own orthogonalization.
template <typename Real>
class MultiVecTraits<double, bora::internal::KrylovVectors<Real>>
{
  using Vectors = bora::internal::KrylovVectors<Real>;
  using Dense = Teuchos::SerialDenseMatrix<int, double>;

public:
  static std::ptrdiff_t GetGlobalLength(const Vectors &x) { return x.global_length; }
  static int GetNumberVecs(const Vectors &x) { return x.count(); }

  static Teuchos::RCP<Vectors> Clone(const Vectors &x, int count)
  {
    return Teuchos::rcp(new Vectors(x.length, x.global_length, count));
  }

  static Teuchos::RCP<Vectors> CloneViewNonConst(const Vectors &x, const std::vector<int> &indices)
  {
    return Teuchos::rcp(new Vectors(x.view(indices)));
  }

  static Teuchos::RCP<const Vectors> CloneView(const Vectors &x, const std::vector<int> &indices)
  {
    return CloneViewNonConst(x, indices);
  }

  static void MvInit(Vectors &x, double value = 0)
  {
    for (int k = 0; k < x.count(); ++k)
      std::fill_n(x[k], x.length, static_cast<Real>(value));
  }

  static void SetBlock(const Vectors &x, const std::vector<int> &indices, Vectors &result)
  {
    Vectors chosen = result.view(indices);
    MvAddMv(1, x, 0, x, chosen);
  }

  static void MvAddMv(double a, const Vectors &x, double b, const Vectors &y, Vectors &result)
  {
    for (int k = 0; k < result.count(); ++k)
      std::transform(
          x[k], x[k] + x.length, y[k], result[k],
          [a = static_cast<Real>(a), b = static_cast<Real>(b)](Real u, Real v) { return a * u + b * v; });
  }

  static void MvTimesMatAddMv(double a, const Vectors &x, const Dense &weights, double b, Vectors &result)
  {
    for (int k = 0; k < result.count(); ++k)
      x.combine(weights[k], b / a, a, result[k]);
  }

  // Belos's base classes name these, but GMRES does not call them.
  static void MvTransMv(double, const Vectors &, const Vectors &, Dense &)
  {
    bora::internal::not_for_gmres();
  }
  static void MvNorm(const Vectors &, std::vector<double> &) { bora::internal::not_for_gmres(); }
  static void MvDot(const Vectors &, const Vectors &, std::vector<double> &)
  {
    bora::internal::not_for_gmres();
  }
  static void MvRandom(Vectors &) { bora::internal::not_for_gmres(); }
};

template <typename Real>
class OperatorTraits<double, bora::internal::KrylovVectors<Real>, bora::internal::LinearMap<Real>>
{
public:
  static void Apply(const bora::internal::LinearMap<Real> &map, const bora::internal::KrylovVectors<Real> &in,
                    bora::internal::KrylovVectors<Real> &out, ETrans /*transpose*/ = NOTRANS)
  {
    for (int k = 0; k < in.count(); ++k)
      map(in[k], out[k]);
  }
};
} // namespace Belos
// NOLINTEND(readability-identifier-naming,readability-named-parameter)
