#include "fields/storm_fields.h"

#include "fields/air_fields.h"
#include "fields/particles.h"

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

double decibels(double echo)
{
  return echo > 0 ? std::max(10 * std::log10(echo), weakest_echo) : weakest_echo;
}

void derive_reflectivity(const ColumnBlock &block, BlockView<double> values)
{
  const BlockView<const double> temperature = block.read("temperature");
  std::vector<std::pair<const Particles *, BlockView<const double>>> kinds;
  for (const Particles *kind : {&particles::rain, &particles::snow, &particles::graupel})
    if (block.has(kind->name) && (kind == &particles::rain || block.has("cloud_ice")))
      kinds.emplace_back(kind, block.read(kind->name));
  for (int k = 0; k < block.n_levels; ++k)
    for (int i = 0; i < block.n_columns; ++i) {
      double echo = 0;
      for (const auto &[kind, amount] : kinds)
        echo += kind->echo(block.density(k, i) * amount(k, i), temperature(k, i));
      values(k, i) = decibels(echo);
    }
}

void derive_greatest_reflectivity(const ColumnBlock &block, BlockView<double> values)
{
  // Rain that is not carried shows by its rate in mm/h (Marshall and Palmer 1948).
  const BlockView<const double> echoes = block.read("reflectivity_3d");
  const bool has_only_rate = !block.has("rain");
  for (int i = 0; i < block.n_columns; ++i) {
    values[i] = decibels(has_only_rate ? 200 * std::pow(3600 * block.read("rain_rate")[i], 1.6) : 0);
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
  // Warming at a fixed density would make the pressure jump, which long steps do not survive. So it waits for
  // the next step, which spreads it. The fields theta and temperature include it, and the dynamics' θρ does
  // not.
  const AirField warming = storm_field(
      {"pending_warming", "1", "share by which θ exceeds that of the dynamics"}, Where::levels, Life::stored);
  return {rate, pending, warming, echo, greatest};
}

std::vector<AirField> helicity_fields(bool keeps_swath)
{
  std::vector<AirField> fields{storm_field(
      {"updraught_helicity", "m2 s-2", "updraught helicity from 2 to 5 km"}, Where::surface, Life::derived)};
  fields[0].compute = updraught_helicity;
  if (keeps_swath) {
    fields.push_back(storm_field({"updraught_helicity_swath", "m2 s-2", "greatest updraught helicity so far"},
                                 Where::surface, Life::stored, not_negative));
    fields[1].over_time = FieldSpec::OverTime::maximum;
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
