#include "fields/air_catalogue.h"

#include <bora/physics/water.h>

#include "dates_and_units/quantities.h"
#include "fields/air_fields.h"
#include "fields/below_ground.h"
#include "fields/field_names.h"

namespace bora::internal
{
namespace
{
using Sampling = AirField::Sampling;
using Derive = decltype(FieldSpec::derive);
using Compute = decltype(AirField::compute);

AirField derived(Where where, FieldSpec labels, unsigned usual, Derive derive,
                 Sampling sampling = Sampling::polynomial)
{
  AirField field{std::move(labels), usual, sampling};
  field.where = where;
  field.life = Life::derived;
  field.derive = std::move(derive);
  return field;
}

AirField computed(Where where, FieldSpec labels, unsigned usual, Compute compute)
{
  AirField field = derived(where, std::move(labels), usual, {});
  field.compute = std::move(compute);
  return field;
}

/// One of the dynamics' unknowns, or else what @p compute makes of θρ.
AirField carried(FieldSpec labels, unsigned usual, Compute compute = {})
{
  AirField field = computed(Where::levels, std::move(labels), usual, std::move(compute));
  field.life = Life::carried;
  field.is_writable = field.name == "theta" || field.role() != Role::scalar;
  for (std::size_t v = 0; v < state_variables.size() && !field.compute; ++v)
    if (field.name == state_variables[v].name) {
      field.storage = AirField::Storage::variables;
      field.index = v;
    }
  return field;
}

template <typename Value>
void fill(const ColumnBlock &block, int n_levels, BlockView<double> values, const Value &value)
{
  for (int k = 0; k < n_levels; ++k)
    for (int i = 0; i < block.n_columns; ++i)
      values(k, i) = value(k, i);
}

Derive copy_of(BlockView<const double> ColumnBlock::*member, Where where = Where::levels)
{
  return [=](const ColumnBlock &block, BlockView<double> values) {
    fill(block, where == Where::levels ? block.n_levels : 1, values, block.*member);
  };
}

void derive_geopotential_height(const ColumnBlock &block, BlockView<double> values)
{
  fill(block, block.n_levels, values,
       [&](int k, int i) { return block.z(k, i) * block.gravity / standard_gravity; });
}

void derive_temperature(const ColumnBlock &block, BlockView<double> values)
{
  const BlockView<const double> theta = block.read("theta");
  fill(block, block.n_levels, values, [&](int k, int i) { return theta(k, i) * block.exner(k, i); });
}

void derive_relative_humidity(const ColumnBlock &block, BlockView<double> values)
{
  const BlockView<const double> temperature = block.read("temperature");
  const BlockView<const double> vapour = block.has("vapour") ? block.read("vapour") : temperature;
  const double per_cent = block.has("vapour") ? 100 : 0;
  fill(block, block.n_levels, values, [&](int k, int i) {
    return per_cent * block.pressure(k, i) * vapour(k, i) / (water::epsilon + vapour(k, i)) /
           water::saturation_pressure(temperature(k, i));
  });
}

void derive_sea_level_pressure(const ColumnBlock &block, BlockView<double> values)
{
  const BlockView<const double> temperature = block.read("temperature");
  for (int i = 0; i < block.n_columns; ++i)
    values[i] = BelowGround{block.gravity, block.ground[i], block.surface_pressure[i],
                            temperature(0, i) + BelowGround::lapse_rate * (block.z(0, i) - block.ground[i])}
                    .sea_level_pressure();
}

VolumeField true_theta(const AirFields &air)
{
  const VolumeField &departure = AirVariables(air.state.variables).theta;
  const VolumeField *warming = air.pending_warming();
  return tabulate_like(departure, [&](std::size_t i) {
    const auto [vapour, condensate] = air.table().water(air.state.tracers, i);
    return (air.setting.reference_theta[i] + departure[i]) *
           (warming != nullptr ? 1. + (*warming)[i] : Pack(1.)) / water::density_factor(vapour, condensate);
  });
}

VolumeField theta_perturbation(const AirFields &air)
{
  if (!air.table().is_moist())
    return AirVariables(air.state.variables).theta;
  return VolumeField(air["theta"]).add(-1, air.setting.reference_theta);
}

VolumeField excess_exner(const AirFields &air)
{
  return VolumeField(AirVariables(air.state.variables).exner).add(-1, air.setting.undisturbed()[0]);
}

VolumeField excess_theta(const AirFields &air)
{
  return true_theta(air).add(-1, air.setting.undisturbed()[1]);
}

VolumeField degrees(const AirFields &air)
{
  VolumeField field(air.space(), 1);
  for (const Space::Batch &batch : air.space().batches())
    std::fill_n(field.column(batch.start(Kind::pressure) / lanes), (batch.degree + 1) * (batch.degree + 1),
                Pack(batch.degree));
  return field;
}
} // namespace

std::vector<AirField> dry_air_fields(bool on_sphere, bool is_own_reference)
{
  using namespace usual_in;
  constexpr Where levels = Where::levels;
  return {derived(levels, {"z", "m", "height above sea level", "altitude"}, nothing, copy_of(&ColumnBlock::z),
                  Sampling::height),
          derived(levels, {"geopotential_height", "m", "geopotential height", "geopotential_height"},
                  pressure_levels | means_on_pressures, derive_geopotential_height, Sampling::height),
          derived(levels, {"pressure", "Pa", "pressure", "air_pressure"},
                  global_heights | stations | means_on_heights, copy_of(&ColumnBlock::pressure),
                  Sampling::logarithmic),
          derived(levels, {"temperature", "K", "temperature", "air_temperature"}, everything & ~box,
                  derive_temperature),
          derived(levels, {"density", "kg m-3", "density of the dry air"}, nothing,
                  copy_of(&ColumnBlock::density), Sampling::logarithmic),
          carried({"theta", "K", "potential temperature", "air_potential_temperature"}, nothing, true_theta),
          carried({"theta_perturbation", "K", "potential temperature perturbation"}, heights,
                  is_own_reference ? excess_theta : theta_perturbation),
          carried({"exner_perturbation", "1", "Exner pressure perturbation"}, heights,
                  is_own_reference ? excess_exner : Compute()),
          carried(on_sphere ? FieldSpec{"u", "m s-1", "eastward wind", "eastward_wind"}
                            : FieldSpec{"u", "m s-1", "wind along x", "x_wind"},
                  everything),
          carried(on_sphere ? FieldSpec{"v", "m s-1", "northward wind", "northward_wind"}
                            : FieldSpec{"v", "m s-1", "wind along y", "y_wind"},
                  everything),
          carried({"w", "m s-1", "upward wind", "upward_air_velocity"}, everything),
          computed(levels, {"vorticity", "s-1", "relative vorticity", "atmosphere_upward_relative_vorticity"},
                   everything & ~means,
                   [](const AirFields &air) { return air.columns().levels().curl(air["u"], air["v"]); })};
}

AirField relative_humidity_field()
{
  AirField field =
      derived(Where::levels, {"relative_humidity", "%", "relative humidity over water", "relative_humidity"},
              usual_in::everything, derive_relative_humidity, Sampling::below_peak);
  field.bounds = not_negative;
  return field;
}

AirField divergence_field()
{
  return computed(Where::levels, {"divergence", "s-1", "divergence of the wind in three dimensions"},
                  usual_in::nothing,
                  [](const AirFields &air) { return air.setting.divergence(air.state.variables); });
}

AirField relaxation_zone_field()
{
  AirField field = computed(Where::surface,
                            {"relaxation_zone", "1", "1 where the air relaxes to the driver's, and else 0"},
                            usual_in::grids, [](const AirFields &air) {
                              const VolumeField &rates = air.setting.relaxation_rates();
                              return tabulate_like(rates, [&](std::size_t i) {
                                return select(rates[i] > Pack(0.), Pack(1.), Pack(0.));
                              });
                            });
  field.is_category = true;
  return field;
}

std::vector<AirField> surface_fields(bool has_physics)
{
  using namespace usual_in;
  constexpr Where surface = Where::surface;
  AirField precipitation{{"precipitation", "kg m-2", "precipitation since the start", "precipitation_amount"},
                         has_physics ? everything : nothing};
  precipitation.over_time = FieldSpec::OverTime::sum;
  precipitation.bounds = not_negative;
  precipitation.sampling = Sampling::monotone;
  AirField degree = computed(surface, {"degree", "1", "polynomial degree of the pressure"}, grids, degrees);
  degree.is_category = true;
  return {derived(surface, {"orography", "m", "height of the ground", "surface_altitude"}, nothing,
                  copy_of(&ColumnBlock::ground, surface)),
          derived(surface, {"surface_pressure", "Pa", "surface pressure", "surface_air_pressure"}, everything,
                  copy_of(&ColumnBlock::surface_pressure, surface), Sampling::logarithmic),
          derived(surface,
                  {"sea_level_pressure", "Pa", "sea-level pressure", "air_pressure_at_mean_sea_level"},
                  everything & ~box, derive_sea_level_pressure, Sampling::sea_level),
          precipitation, degree};
}

FieldSpec tracer_field(const std::string &name, const std::string &units, bool is_moist)
{
  if (!is_moist || !is_water_name(name))
    return {name, units, "tracer " + name, "", Where::levels, Life::carried};
  if (name == "vapour")
    return {name,          units,         "water vapour mixing ratio", "humidity_mixing_ratio",
            Where::levels, Life::carried, FieldSpec::Water::vapour};
  return {name,
          units,
          name + " water mixing ratio",
          name == "cloud" ? "cloud_liquid_water_mixing_ratio" : "",
          Where::levels,
          Life::carried,
          FieldSpec::Water::liquid};
}
} // namespace bora::internal
