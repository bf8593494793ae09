#include "numerics/eigenvectors.h"

#include <Teuchos_LAPACK.hpp>

#include <algorithm>
#include <cmath>
#include <numeric>
#include <stdexcept>

namespace bora::internal
{
namespace
{
using Vector = std::vector<double>;

double inner_product(const Vector &x, const Vector &y)
{
  return std::inner_product(x.begin(), x.end(), y.begin(), 0.);
}

void add_multiple(double factor, const Vector &x, Vector &sum)
{
  for (std::size_t i = 0; i < x.size(); ++i)
    sum[i] += factor * x[i];
}

/// Makes @p x orthogonal to the @p basis and of length 1. Returns the length that remained.
double orthonormalize(const std::vector<Vector> &basis, Vector &x)
{
  for (int pass = 0; pass < 2; ++pass)
    for (const Vector &other : basis)
      add_multiple(-inner_product(other, x), other, x);
  const double length = std::sqrt(inner_product(x, x));
  for (double &entry : x)
    entry /= length;
  return length;
}
} // namespace

Eigenvectors::Eigenvectors(const Matrix &symmetric) : values(symmetric.rows()), vectors(symmetric)
{
  const int n = symmetric.rows();
  std::vector<double> work(3 * n);
  int status = 0;
  Teuchos::LAPACK<int, double>().SYEV('V', 'U', n, &vectors(0, 0), n, values.data(), work.data(), 3 * n,
                                      &status);
  if (status != 0)
    throw std::runtime_error("LAPACK found no eigenvalues of a symmetric matrix.");
}

std::vector<Eigenpair> greatest_eigenpairs(int size, const std::function<void(Vector &)> &multiply,
                                           double threshold, int most)
{
  constexpr int spare = 16; // With twice as many vectors as eigenvalues, and these, all have converged.
  std::vector<Vector> basis;
  Vector diagonal, beside;
  Vector next(size);
  for (int i = 0; i < size; ++i)
    next[i] = 1 + std::sin(1. * i * i); // It must have a part of every eigenvector.

  for (int count = std::min(2 * spare, size);; count = std::min({2 * count, size, 2 * most + spare})) {
    while (static_cast<int>(basis.size()) < count) {
      beside.push_back(orthonormalize(basis, next));
      basis.push_back(next);
      multiply(next);
      diagonal.push_back(inner_product(basis.back(), next));
    }
    const Eigenvectors projected(Matrix(count, count, [&](int i, int j) {
      return i == j ? diagonal[i] : std::abs(i - j) == 1 ? beside[std::max(i, j)] : 0;
    }));
    const int found = std::min<int>(most, std::count_if(projected.values.begin(), projected.values.end(),
                                                        [&](double value) { return value > threshold; }));
    if (count < std::min(size, 2 * found + spare))
      continue;
    std::vector<Eigenpair> pairs;
    for (int e = count - 1; e >= count - found; --e) {
      pairs.push_back({projected.values[e], Vector(size)});
      for (int i = 0; i < count; ++i)
        add_multiple(projected.vectors(e, i), basis[i], pairs.back().vector);
    }
    return pairs;
  }
}
} // namespace bora::internal
