#pragma once

#include "regridding/global_field.h"

#include <array>

namespace bora::internal
{
/// A bicubic spline through a GlobalField. Its meridians run on across the poles, where it has one value.
class GlobalSpline
{
public:
  GlobalSpline() = default;
  explicit GlobalSpline(const GlobalField &field);

  double operator()(const Place &place) const;

private:
  /// A quantity and its derivative by longitude.
  using Jet = std::array<double, 2>;

  double first_longitude = 0;
  std::size_t n_columns = 0;
  std::vector<double> latitudes;         ///< With both poles.
  std::vector<std::array<Jet, 2>> nodes; ///< The value, and its derivative by latitude.
};

/// A wind that is interpolated in Cartesian components, which are smooth at the poles.
class GlobalWind
{
public:
  GlobalWind() = default;
  /// The two components may lie on different grids.
  GlobalWind(const GlobalField &eastward, const GlobalField &northward);

  /// The velocity, which is tangent to the sphere within the error of interpolation.
  Vector3 operator()(const Place &place) const { return {x(place), y(place), z(place)}; }

private:
  GlobalSpline x;
  GlobalSpline y;
  GlobalSpline z;
};
} // namespace bora::internal
