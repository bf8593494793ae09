#pragma once

#include <bora/base/constants.h>
#include <bora/base/parameters.h>

#include <algorithm>
#include <array>

namespace bora::internal
{
/// The section `Guards`. Zero stands for a limit that follows from the initial state.
struct GuardParameters
{
  void declare(const ParameterSection &section);

  double lowest_temperature = 0;
  double highest_temperature = 0;
  double highest_mach_number = 0;
};

/// Keeps a run from going on with air that cannot exist, on a slice and in three dimensions.
class AirGuard
{
public:
  static constexpr int n_measures = 3;

  /// What must not grow too large: minus the temperature, the temperature, and the squared Mach number.
  template <typename Number>
  static std::array<Number, n_measures> measures(const Number &temperature, const Number &speed_squared)
  {
    using std::max;
    // An isentropic case may be near 0 K under its lid, where sound hardly travels.
    return {-temperature, temperature,
            speed_squared / (air::cp / air::cv * air::gas_constant * max(temperature, Number(usual_lowest)))};
  }

  /// From the greatest of each measure in the @p initial state.
  AirGuard(const GuardParameters &parameters, const std::vector<double> &initial);

  /// Throws NumericalError if the @p greatest of a measure is beyond its limit.
  void check(const std::vector<double> &greatest,
             const std::function<std::string(int measure)> &place_of) const;

private:
  /// In K. Air condenses at about 80 K, and the summer mesopause reaches 120 K.
  static constexpr double usual_lowest = 100;

  GuardParameters limits;
};
} // namespace bora::internal
