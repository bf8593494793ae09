#pragma once

#include <bora/numerics/place.h>

#include <gtest/gtest.h>
#include <netcdf.h>

#include <algorithm>
#include <array>
#include <functional>

namespace bora::case_test
{
/// @p n values from @p first on.
inline std::vector<double> evenly(double first, double step, int n)
{
  std::vector<double> values(n);
  for (int i = 0; i < n; ++i)
    values[i] = first + i * step;
  return values;
}

/// A NetCDF file of fields in time, pressure, latitude and longitude, laid out as a test chooses.
struct WeatherFile
{
  struct Axis
  {
    std::string name;
    std::string units;
    std::vector<double> values;
  };

  struct Field
  {
    std::string name;
    std::string units;
    std::function<double(const Place &, std::size_t time, std::size_t level)> value; ///< NaN is missing.
  };

  Axis time{"time", "hours since 2017-01-01", {0, 12, 24}};
  Axis level{"level", "hPa", {850, 500}};
  Axis latitude{"lat", "degrees_north", evenly(-90, 10, 19)};
  Axis longitude{"lon", "degrees_east", evenly(0, 10, 36)};
  std::array<int, 4> order{0, 1, 2, 3}; ///< Of the axes above among the dimensions.
  std::vector<Field> fields;
  int format = 0;
  bool has_records = false;
  nc_type type = NC_DOUBLE; ///< Shorts are packed.

  /// Returns @p path.
  std::string write(const std::string &path) const
  {
    const std::array<const Axis *, 4> axes{&time, &level, &latitude, &longitude};
    int file = 0;
    check(nc_create(path.c_str(), format, &file));
    const auto define = [&](const std::string &name, const std::string &units, nc_type kind, int rank,
                            const int *dimensions) {
      int id = 0;
      check(nc_def_var(file, name.c_str(), kind, rank, dimensions, &id));
      if (!units.empty())
        check(nc_put_att_text(file, id, "units", units.size(), units.c_str()));
      return id;
    };
    std::array<int, 4> dimensions{};
    std::array<std::size_t, 4> start{};
    std::array<std::size_t, 4> count{};
    for (int i = 0; i < 4; ++i) {
      const Axis &axis = *axes[order[i]];
      count[i] = axis.values.size();
      check(nc_def_dim(file, axis.name.c_str(), has_records && i == 0 ? NC_UNLIMITED : count[i],
                       &dimensions[i]));
      define(axis.name, axis.units, type == NC_DOUBLE ? NC_DOUBLE : NC_FLOAT, 1, &dimensions[i]);
    }
    std::vector<std::vector<double>> blocks;
    for (const Field &field : fields) {
      blocks.push_back(sample(field, count));
      encode(file, define(field.name, field.units, type, 4, dimensions.data()), blocks.back());
    }
    check(nc_enddef(file));
    for (int i = 0; i < 4; ++i)
      check(nc_put_vara_double(file, i, start.data(), &count[i], axes[order[i]]->values.data()));
    for (std::size_t i = 0; i < blocks.size(); ++i)
      check(nc_put_vara_double(file, 4 + static_cast<int>(i), start.data(), count.data(), blocks[i].data()));
    check(nc_close(file));
    return path;
  }

  static void check(int status) { ASSERT_EQ(status, NC_NOERR) << nc_strerror(status); }

private:
  std::vector<double> sample(const Field &field, const std::array<std::size_t, 4> &count) const
  {
    std::vector<double> block(count[0] * count[1] * count[2] * count[3]);
    for (std::size_t i = 0; i < block.size(); ++i) {
      std::array<std::size_t, 4> index{};
      for (std::size_t k = 4, rest = i; k-- > 0; rest /= count[k])
        index[order[k]] = rest % count[k];
      block[i] = field.value(
          {longitude.values[index[3]] * radians_per_degree, latitude.values[index[2]] * radians_per_degree},
          index[0], index[1]);
    }
    return block;
  }

  void encode(int file, int variable, std::vector<double> &block) const
  {
    constexpr double fill = -32767;
    check(nc_put_att_double(file, variable, has_records ? "_FillValue" : "missing_value", type, 1, &fill));
    if (type == NC_SHORT) {
      const auto [lowest, highest] = std::minmax_element(block.begin(), block.end());
      const double offset = (*lowest + *highest) / 2;
      const double scale = (*highest - *lowest) / 65000;
      check(nc_put_att_double(file, variable, "add_offset", NC_DOUBLE, 1, &offset));
      check(nc_put_att_double(file, variable, "scale_factor", NC_DOUBLE, 1, &scale));
      for (double &value : block)
        value = std::round((value - offset) / scale);
    }
    std::replace_if(
        block.begin(), block.end(), [](double value) { return std::isnan(value); }, fill);
  }
};
} // namespace bora::case_test
