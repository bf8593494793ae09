#pragma once

#include <bora/equations/atmosphere_problem.h>

#include "input/sounding_rows.h"
#include "numerics/cubic_spline.h"

namespace bora::internal
{
/// The undisturbed air around a storm, in hydrostatic balance. It is linear between the rows of its sounding,
/// as in WRF and CM1. Heights are in m above the ground.
class Environment
{
public:
  struct Setting
  {
    double lid;
    double gravity;
    bool is_moist;         ///< If not, the vapour is left out.
    bool continues_upward; ///< Whether air of the last row's temperature and wind may fill a gap to the lid.
  };

  /// Throws InputError, which names a row, if the @p sounding is too short or would overturn.
  Environment(const SoundingRows &sounding, const Setting &setting);

  AirValues air(double z) const { return {exner(z), theta(z), {u(z), v(z)}}; }
  double vapour(double z) const { return mixing_ratio(z); }

  /// A line for the log, with the figures by which forecasters judge it.
  std::string described() const;

private:
  /// A piecewise linear function that keeps its end values.
  struct Profile
  {
    Profile(const SoundingRows &sounding, std::optional<double> SoundingRows::Row::*member);
    double operator()(double z) const;

    std::vector<double> heights;
    std::vector<double> values;
  };

  void refuse_overturning(const SoundingRows &sounding) const;
  void balance(double surface_pressure);
  void continue_theta();
  void continue_vapour();

  Setting setting;
  Profile theta, mixing_ratio, u, v;
  CubicSpline exner;
};
} // namespace bora::internal
