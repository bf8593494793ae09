#include "numerics/point_evaluator.h"

#include "numerics/tensor_product.h"

namespace bora::internal
{
namespace
{
/// The recurrence L_k = gain_k x L_(k-1) - loss_k L_(k-2) of the normalized Legendre polynomials.
struct Recurrence
{
  Recurrence()
  {
    for (int k = 1; k < max_size; ++k) {
      gain[k] = std::sqrt(4. * k * k - 1) / k;
      loss[k] = k > 1 ? gain[k] / gain[k - 1] : 0;
    }
  }

  std::array<double, max_size> gain{};
  std::array<double, max_size> loss{};
};

template <int size>
void tabulate_modes(const Recurrence &recurrence, const Pack x, Pack *modes)
{
  Pack older(0.);
  Pack old(1.);
  modes[0] = old;
  for (int k = 1; k < size; ++k) {
    const Pack next = (recurrence.gain[k] * x) * old - recurrence.loss[k] * older;
    older = old;
    modes[k] = old = next;
  }
}

/// The polynomial with the coefficients `c(k)`, using that mode 0 is 1.
template <int size, typename Coefficient>
[[gnu::always_inline]] inline Pack sum_modes(const Pack *modes, const Coefficient &c)
{
  Pack sum(c(0));
#pragma GCC unroll 16
  for (int k = 1; k < size; ++k)
    sum += c(k) * modes[k];
  return sum;
}
} // namespace

void BasisTable::set_points(const Pack *x, const Pack *y, int new_n_packs, int size)
{
  static const Recurrence recurrence;
  n_packs = new_n_packs;
  table_size = size;
  if (basis.size() < static_cast<std::size_t>(2 * size * n_packs))
    basis.resize(2 * size * n_packs);
  with_size(size, [&](auto constant) {
    constexpr int n = decltype(constant)::value;
    Pack *table = basis.data();
    for (int p = 0; p < new_n_packs; ++p, table += 2 * n) {
      tabulate_modes<n>(recurrence, x[p], table);
      tabulate_modes<n>(recurrence, y[p], table + n);
    }
  });
}

void BasisTable::evaluate(const double *modes, int size, Pack *values)
{
  with_size(size, [&](auto constant) {
    constexpr int n = decltype(constant)::value;
    const int stride = table_size;
    const Pack *along_x = basis.data();
    for (Pack *value = values, *end = values + n_packs; value < end; ++value, along_x += 2 * stride)
      *value = sum_modes<n>(along_x + stride, [&](int l) {
        return sum_modes<n>(along_x, [&](int k) { return modes[l * n + k]; });
      });
  });
}

void BasisTable::integrate(const Pack *values, int size, double *moments) const
{
  with_size(size, [&](auto constant) {
    constexpr int n = decltype(constant)::value;
    // Two rows of modes at a time give enough independent sums to hide the latency.
    constexpr int n_rows = n + n % 2;
    std::array<Pack, packs_for(n * n_rows) * lanes> sums;
    for (int l = 0; l < n; l += 2) {
      std::array<Pack, 2 * n> rows;
      rows.fill(Pack(0.));
      const Pack *along_x = basis.data();
      for (int p = 0; p < n_packs; ++p, along_x += 2 * table_size) {
        const Pack first = values[p] * along_x[table_size + l];
        const Pack second = values[p] * along_x[table_size + std::min(l + 1, n - 1)];
#pragma GCC unroll 16
        for (int k = 0; k < n; ++k) {
          rows[k] += first * along_x[k];
          rows[n + k] += second * along_x[k];
        }
      }
#pragma GCC unroll 32
      for (int k = 0; k < 2 * n; ++k)
        sums[l * n + k] = rows[k];
    }
    std::fill(sums.begin() + n * n_rows, sums.end(), Pack(0.));
    std::array<Pack, packs_for(n * n)> totals;
    for (int p = 0; p < packs_for(n * n); ++p)
      totals[p] = xsimd::haddp(&sums[p * lanes]);
    std::copy_n(as_numbers(totals.data()), n * n, moments);
  });
}
} // namespace bora::internal
