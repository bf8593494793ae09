#include "numerics/eigenvectors.h"

#include <Teuchos_LAPACK.hpp>

#include <stdexcept>

namespace bora::internal
{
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
} // namespace bora::internal
