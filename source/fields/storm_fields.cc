#include "fields/storm_fields.h"

#include "fields/air_fields.h"

#include <algorithm>
#include <set>

namespace bora::internal
{
namespace
{
constexpr double weakest_echo = -20; ///< dBZ, which also stands for none.

/// Storms are a few nodes wide, so polynomials would ring around them.
AirField storm_field(FieldSpec labels, Where where, Life life, Range bounds = {})
{
  AirField field{std::move(labels), usual_in::nothing, AirField::Sampling::monotone};
  field.where = where;
  field.life = life;
  field.bounds = bounds;
  return field;
}

/// The sixth moment in mm⁶/m³ of spheres with this @p density and the @p content (both kg/m³), whose number
/// falls exponentially with the diameter from the @p intercept (1/m⁴).
double sixth_moment(double content, double density, double intercept)
{
  return 720e18 * intercept * std::pow(content / (pi * density * intercept), 1.75);
}

/// Rayleigh's scattering by rain (Smith et al. 1975).
void derive_reflectivity(const ColumnBlock &block, BlockView<double> values)
{
  const bool rains = block.has("rain");
  const BlockView<const double> rain = rains ? block.read("rain") : BlockView<const double>();
  for (int k = 0; k < block.n_levels; ++k)
    for (int i = 0; i < block.n_columns; ++i) {
      const double echo =
          rains && rain(k, i) > 0 ? sixth_moment(block.density(k, i) * rain(k, i), 1000, 8e6) : 0;
      values(k, i) = echo > 0 ? std::max(10 * std::log10(echo), weakest_echo) : weakest_echo;
    }
}

void derive_greatest_reflectivity(const ColumnBlock &block, BlockView<double> values)
{
  const BlockView<const double> echoes = block.read("reflectivity_3d");
  for (int i = 0; i < block.n_columns; ++i) {
    values[i] = weakest_echo;
    for (int k = 0; k < block.n_levels; ++k)
      values[i] = std::max(values[i], echoes(k, i));
  }
}

/// ∫ w ζ dz from 2 to 5 km above the ground (Kain et al. 2008).
VolumeField updraught_helicity(const AirFields &air)
{
  const VolumeField &w = air["w"];
  const VolumeField &vorticity = air["vorticity"];
  VolumeField helicity(air.space(), 1);
  for (std::size_t c = 0; c < helicity.size(); ++c) {
    Pack bottom(0.);
    helicity[c] = 0.;
    for (int k = 0; k < w.n_levels(); ++k) {
      const Pack top = bottom + air.vertical().weights[k] * air.columns().stretch(c, k);
      helicity[c] +=
          (clamped(top, 2000, 5000) - clamped(bottom, 2000, 5000)) * w.column(c)[k] * vorticity.column(c)[k];
      bottom = top;
    }
  }
  return helicity;
}
} // namespace

std::vector<AirField> rain_fields()
{
  const AirField rate =
      storm_field({"rain_rate", "kg m-2 s-1", "precipitation rate in the latest step", "precipitation_flux"},
                  Where::surface, Life::stored, not_negative);
  AirField echo =
      storm_field({"reflectivity_3d", "dBZ", "radar reflectivity", "equivalent_reflectivity_factor"},
                  Where::levels, Life::derived);
  echo.derive = derive_reflectivity;
  AirField greatest = storm_field({"reflectivity", "dBZ", "greatest radar reflectivity in the column"},
                                  Where::surface, Life::derived);
  greatest.derive = derive_greatest_reflectivity;
  const AirField pending =
      storm_field({"pending_precipitation", "kg m-2", "precipitation that the schemes have not yet seen"},
                  Where::surface, Life::stored, not_negative);
  return {rate, pending, echo, greatest};
}

std::vector<AirField> helicity_fields(bool keeps_swath)
{
  std::vector<AirField> fields{storm_field(
      {"updraught_helicity", "m2 s-2", "updraught helicity from 2 to 5 km"}, Where::surface, Life::derived)};
  fields[0].compute = updraught_helicity;
  if (keeps_swath) {
    fields.push_back(storm_field({"updraught_helicity_swath", "m2 s-2", "greatest updraught helicity so far"},
                                 Where::surface, Life::stored, not_negative));
    fields[1].usual = usual_in::grids | usual_in::stations;
  }
  return fields;
}

bool is_read_for_storms(const std::string &name)
{
  static const std::set<std::string> names{"temperature",       "pressure",     "density",
                                           "rain_rate",         "reflectivity", "reflectivity_3d",
                                           "updraught_helicity"};
  return names.count(name) > 0;
}
} // namespace bora::internal
