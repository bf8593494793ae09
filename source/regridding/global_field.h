#pragma once

#include <bora/base/parameters.h>
#include <bora/numerics/place.h>

#include <functional>
#include <vector>

namespace bora::internal
{
/// Values on a global grid of evenly spaced longitudes and any latitudes.
struct GlobalField
{
  double first_longitude = 0; ///< Radians; the others follow eastward, none repeated.
  std::size_t n_longitudes = 0;
  std::vector<double> latitudes; ///< Radians, ascending, with or without the poles.
  std::vector<double> values;    ///< Row by row, from the south.

  double longitude_spacing() const { return 2 * pi / static_cast<double>(n_longitudes); }

  /// The place of values[index].
  Place place(std::size_t index) const
  {
    return {first_longitude + static_cast<double>(index % n_longitudes) * longitude_spacing(),
            latitudes[index / n_longitudes]};
  }
};

/// @p function at the centres of 2 @p n_latitudes × @p n_latitudes equal boxes.
GlobalField sample_globally(std::size_t n_latitudes, const std::function<double(const Place &)> &function);

/// @p field as means over boxes about an @p angle (radians) wide, if it is much finer than that.
GlobalField averaged(const GlobalField &field, double angle);

/// The rows of a @p field within some @p latitudes (radians), and a @p margin of more rows beside those and
/// at both poles.
GlobalField rows_near(const GlobalField &field, const Range &latitudes, std::size_t margin);

double global_mean(const GlobalField &field);

/// The area-weighted mean under a Gaussian of distance, with the standard deviation @p angle (radians).
GlobalField smoothed(GlobalField field, double angle);
} // namespace bora::internal
