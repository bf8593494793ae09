#pragma once

#include <bora/cases/case.h>

namespace bora::internal
{
/// The steady but unstable westerly jets of Ullrich et al. (2014), over a surface pressure of 1000 hPa.
struct BaroclinicJets
{
  void declare_parameters(const ParameterSection &section);

  AirValues air(const Planet &planet, double latitude, double z) const;

  double equator = 310; ///< The temperatures at the ground, in K.
  double pole = 240;
  double lapse_rate = 0.005; ///< K/m
  double depth = 2;          ///< In scale heights.
  double narrowness = 3;
};

/// A patch of eastward wind that sets off a baroclinic wave, as in DCMIP 2016.
struct WaveTrigger
{
  void declare_parameters(const ParameterSection &section);

  /// In m/s.
  double wind(const Place &place, double z) const;

  double longitude = 20; ///< Degrees.
  double latitude = 40;
  double speed = 1; ///< m/s
};
} // namespace bora::internal
