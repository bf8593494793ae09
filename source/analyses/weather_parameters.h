#pragma once

#include <bora/cases/case.h>

#include "formats/labels.h"
#include "input/field_request.h"

namespace bora::internal
{
/// The subsection `Case/Weather`.
struct WeatherParameters
{
  enum class Humidity
  {
    automatic,
    specific,
    mixing_ratio,
    relative,
    none
  };

  void declare(const ParameterSection &section);

  /// That for the height, with the chosen time. Throws InputError.
  FieldRequest first_request() const;

  std::vector<std::string> files;
  std::string date;
  FieldRequest height{"", "", Quantity::height};
  FieldRequest temperature{"", "", Quantity::temperature};
  FieldRequest eastward{"", "", Quantity::eastward_wind};
  FieldRequest northward{"", "", Quantity::northward_wind}; ///< Takes its units from the eastward wind.
  FieldRequest humidity;
  Humidity humidity_kind = Humidity::automatic;
  Phase phase = Phase::unstated;
  FieldRequest orography{"", "", Quantity::relief};
  double orography_scale = 1;
  double mountain_smoothing = 1.4; ///< In node spacings. With less, air at rest drifts over the slopes.
  double steepest_slope = 0.8;
  FieldRequest land_cover;
  std::string water_classes;
};
} // namespace bora::internal
