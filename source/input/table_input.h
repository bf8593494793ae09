#pragma once

#include "numerics/cubic_spline.h"

#include <functional>
#include <string>

namespace bora::internal
{
/// The ground in a table (see Table) of x and height, in m. Between two rows it stays between their heights.
/// Throws InputError.
CubicSpline read_table(const std::string &path);

/// The same for the @p bytes of a file that messages call @p name.
CubicSpline read_table(const std::string &bytes, const std::string &name);

/// As read_table(), and warns through @p log, naming the @p parameter, if the table's x hardly fits a domain
/// of this @p width (m).
CubicSpline read_ground_table(const std::string &path, double width, const std::string &parameter,
                              const std::function<void(const std::string &)> &log);

/// Dry air at ascending heights, in m, K and m/s.
struct AirProfile
{
  std::vector<double> heights;
  std::vector<double> theta;
  std::vector<double> u;
};

/// From a table with the headings height, theta and u. Throws InputError.
AirProfile read_air_profile(const std::string &path);
} // namespace bora::internal
