#include "cases/support/environment.h"

#include <bora/base/errors.h>

#include "cases/support/hydrostatics.h"
#include "physics/parcel.h"

#include <iomanip>

namespace bora::internal
{
namespace
{
using Row = SoundingRows::Row;
constexpr double fine_step = 10; // m
} // namespace

Environment::Profile::Profile(const SoundingRows &sounding, std::optional<double> Row::*member)
{
  for (const Row &row : sounding.rows)
    if (row.*member) {
      heights.push_back(row.height);
      values.push_back(*(row.*member));
    }
}

double Environment::Profile::operator()(double z) const
{
  if (heights.size() < 2)
    return values.empty() ? 0 : values[0];
  const std::size_t k = knot_interval(heights, z);
  const double share = std::clamp((z - heights[k]) / (heights[k + 1] - heights[k]), 0., 1.);
  return values[k] + share * (values[k + 1] - values[k]);
}

Environment::Environment(const SoundingRows &sounding, const Setting &setting)
    : setting(setting), theta(sounding, &Row::theta), mixing_ratio(sounding, &Row::vapour),
      u(sounding, &Row::u), v(sounding, &Row::v)
{
  if (const Row &last = sounding.rows.back(); last.height < setting.lid && !setting.continues_upward)
    sounding.refuse(last.line, text("The sounding ends ", last.height,
                                    " m above the ground, below the lid at ", setting.lid,
                                    " m. Lower Vertical/Lid, or set Case/Sounding/Continue upward = true."));
  if (u.heights.empty() || (setting.is_moist && mixing_ratio.heights.empty()))
    throw InputError(text(sounding.name, " has no ", u.heights.empty() ? "wind" : "humidity",
                          " in any row. Give a sounding with all its columns."));
  refuse_overturning(sounding);
  if (!setting.is_moist)
    mixing_ratio.heights = mixing_ratio.values = {};

  // An input_sounding has no wind at the ground, and the shear of the lowest air matters most to a storm.
  for (Profile *wind : {&u, &v})
    if (const std::vector<double> &z = wind->heights; z.size() > 1 && z[0] > 0) {
      wind->values.insert(wind->values.begin(), 2 * (*wind)(z[0]) - (*wind)(std::min(2 * z[0], z[1])));
      wind->heights.insert(wind->heights.begin(), 0);
    }
  balance(sounding.surface_pressure);
  continue_theta();
  balance(sounding.surface_pressure);
  continue_vapour();
  balance(sounding.surface_pressure);
}

void Environment::refuse_overturning(const SoundingRows &sounding) const
{
  // On a sunny day θ falls by several K near the ground, and then by a little through the mixed layer.
  constexpr double surface_layer = 200;
  constexpr double depth = 500;
  constexpr double allowed = 1.5;
  double warmest_height = surface_layer;
  double warmest = theta(surface_layer);
  for (const Row &row : sounding.rows) {
    if (!row.theta || row.height < surface_layer || warmest_height > setting.lid)
      continue;
    if (*row.theta < warmest - allowed && row.height > warmest_height + depth)
      sounding.refuse(
          row.line, text("The air is superadiabatic through a deep layer, and would overturn at once: ",
                         "θ falls from ", std::setprecision(5), warmest, " K at ", warmest_height, " m to ",
                         *row.theta, " K at ", row.height, " m above the ground. Mend or remove those rows. ",
                         "An input_sounding needs the potential temperature, not the temperature."));
    if (*row.theta >= warmest) {
      warmest = *row.theta;
      warmest_height = row.height;
    }
  }
}

void Environment::balance(double surface_pressure)
{
  const HydrostaticColumn column{setting.gravity, [this](double z, double /*exner*/) {
                                   return theta(z) * water::density_factor(vapour(z), 0.);
                                 }};
  exner = column.tabulate(std::min(setting.lid, theta.heights.back()), fine_step, exner_at(surface_pressure));
}

void Environment::continue_theta()
{
  const double rate = setting.gravity / (air::cp * theta.values.back() * exner(theta.heights.back()));
  while (theta.heights.back() < setting.lid) {
    theta.heights.push_back(theta.heights.back() + fine_step);
    theta.values.push_back(theta.values.back() * std::exp(rate * fine_step));
  }
}

void Environment::continue_vapour()
{
  // Above the last humidity, neither the mixing ratio nor the relative humidity rises.
  const auto saturated = [&](double z) {
    return water::saturation_mixing_ratio(theta(z) * exner(z), pressure_at(exner(z)));
  };
  auto &[heights, values] = mixing_ratio;
  while (!heights.empty() && heights.back() < setting.lid) {
    const double z = heights.back();
    heights.push_back(z + fine_step);
    values.push_back(values.back() * std::min(saturated(z + fine_step) / saturated(z), 1.));
  }
}

std::string Environment::described() const
{
  const auto level = [&](double z) {
    return Parcel::Level{z, exner(z), pressure_at(exner(z)), theta(z), vapour(z)};
  };
  Parcel parcel(level(0), setting.gravity);
  for (int k = 1; k * fine_step <= setting.lid; ++k)
    parcel.rise_to(level(k * fine_step));
  const auto whole = [](const Pack &value) { return std::lround(largest_lane(value)); };
  const auto shear = [&](double z) { return std::hypot(u(z) - u(0), v(z) - v(0)); };
  return text("The sounding has ", std::fixed, std::setprecision(1), pressure_at(exner(0)) / 100,
              " hPa at the ground. Air lifted from there has CAPE ", whole(parcel.cape), " J/kg, ",
              whole(parcel.cape) > 0 ? text("inhibition ", whole(parcel.inhibition), " J/kg")
                                     : "inhibition all the way up",
              ", and ",
              whole(parcel.cloud_base) < 0 ? "no cloud base"
                                           : text("its cloud base at ", whole(parcel.cloud_base), " m"),
              ". The shear is ", shear(1000), " m/s to 1 km, and ", shear(6000), " m/s to 6 km.");
}
} // namespace bora::internal
