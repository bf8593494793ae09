#pragma once

/// @file Polynomials as coefficients of 1, x, x², ..., for numbers and SIMD packs.
namespace bora::internal
{
template <typename Number, typename Coefficient>
Number horner(const Coefficient *coefficients, int size, const Number &x, int stride = 1)
{
  Number value(coefficients[(size - 1) * stride]);
  for (int k = size - 2; k >= 0; --k)
    value = value * x + coefficients[k * stride];
  return value;
}

template <typename Number, typename Coefficient>
Number horner_slope(const Coefficient *coefficients, int size, const Number &x)
{
  Number value(coefficients[size - 1]);
  Number slope(0.);
  for (int k = size - 2; k >= 0; --k) {
    slope = slope * x + value;
    value = value * x + coefficients[k];
  }
  return slope;
}

/// A polynomial of two variables, with the powers of x running fastest.
template <typename Number>
Number horner_2d(const double *coefficients, int size, const Number &x, const Number &y)
{
  Number value = horner(coefficients + (size - 1) * size, size, x);
  for (int l = size - 2; l >= 0; --l)
    value = value * y + horner(coefficients + l * size, size, x);
  return value;
}
} // namespace bora::internal
