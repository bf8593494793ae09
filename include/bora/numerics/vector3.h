#pragma once

#include <cmath>

namespace bora
{
/// Three Cartesian components, each a number or a SIMD pack.
template <typename Number>
struct Triple
{
  Number x{}; ///< On the sphere, toward 0°E on the equator.
  Number y{}; ///< On the sphere, toward 90°E on the equator.
  Number z{}; ///< On the sphere, toward the north pole.
};

/// A point or a direction.
using Vector3 = Triple<double>;

/// @cond
template <typename A, typename B>
auto operator+(const Triple<A> &a, const Triple<B> &b) -> Triple<decltype(a.x + b.x)>
{
  return {a.x + b.x, a.y + b.y, a.z + b.z};
}

template <typename A, typename B>
auto operator-(const Triple<A> &a, const Triple<B> &b) -> Triple<decltype(a.x - b.x)>
{
  return {a.x - b.x, a.y - b.y, a.z - b.z};
}

template <typename A, typename B>
auto operator*(const A &factor, const Triple<B> &b) -> Triple<decltype(factor * b.x)>
{
  return {factor * b.x, factor * b.y, factor * b.z};
}

template <typename A, typename B>
auto dot(const Triple<A> &a, const Triple<B> &b)
{
  return a.x * b.x + a.y * b.y + a.z * b.z;
}

template <typename A, typename B>
auto cross(const Triple<A> &a, const Triple<B> &b) -> Triple<decltype(a.x * b.x)>
{
  return {a.y * b.z - a.z * b.y, a.z * b.x - a.x * b.z, a.x * b.y - a.y * b.x};
}

template <typename Number>
Number norm(const Triple<Number> &a)
{
  using std::sqrt;
  return sqrt(dot(a, a));
}

template <typename Number>
Triple<Number> normalized(const Triple<Number> &a)
{
  return (1. / norm(a)) * a;
}
/// @endcond
} // namespace bora
