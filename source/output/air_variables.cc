#include "output/air_variables.h"

namespace bora::internal
{
namespace
{
/// In the order of the quantities.
std::vector<FieldVariable> descriptions(bool on_sphere)
{
  return {{"orography", "m", "height of the ground", "surface_altitude"},
          {"surface_pressure", "Pa", "surface pressure", "surface_air_pressure"},
          {"sea_level_pressure", "Pa", "sea-level pressure", "air_pressure_at_mean_sea_level"},
          {"precipitation", "kg m-2", "precipitation since the start", "precipitation_amount"},
          {"degree", "1", "polynomial degree of the pressure"},
          {"geopotential_height", "m", "geopotential height", "geopotential_height"},
          {"pressure", "Pa", "pressure", "air_pressure"},
          {"relative_humidity", "%", "relative humidity over water", "relative_humidity"},
          {"temperature", "K", "temperature", "air_temperature"},
          {"theta_perturbation", "K", "potential temperature perturbation"},
          {"exner_perturbation", "1", "Exner pressure perturbation"},
          on_sphere ? FieldVariable{"u", "m s-1", "eastward wind", "eastward_wind"}
                    : FieldVariable{"u", "m s-1", "wind along x", "x_wind"},
          on_sphere ? FieldVariable{"v", "m s-1", "northward wind", "northward_wind"}
                    : FieldVariable{"v", "m s-1", "wind along y", "y_wind"},
          {"w", "m s-1", "upward wind", "upward_air_velocity"},
          {"vorticity", "s-1", "relative vorticity", "atmosphere_upward_relative_vorticity"}};
}

FieldVariable description_of(const AirFields::Tracer &tracer, bool is_moist)
{
  if (is_moist && tracer.name == "vapour")
    return {tracer.name, tracer.units, "water vapour mixing ratio", "humidity_mixing_ratio"};
  if (is_moist && (tracer.name == "cloud" || tracer.name == "rain"))
    return {tracer.name, tracer.units, tracer.name + " water mixing ratio"};
  return {tracer.name, tracer.units, "tracer " + tracer.name};
}

void move_to_level(AirColumn &column, const OutputLevels &levels, std::size_t level, bool extrapolates)
{
  if (!levels.are_pressures)
    column.move_to_height(levels.values[level]);
  else if (extrapolates)
    column.extrapolate_to_pressure(levels.values[level]);
  else
    column.move_to_pressure(levels.values[level]);
}
} // namespace

std::vector<AirVariable> air_variables(const AirFields &air, const std::vector<int> &quantities)
{
  std::vector<FieldVariable> known = descriptions(air.ground.space().domain().is_curved());
  for (const AirFields::Tracer &tracer : air.tracers)
    known.push_back(description_of(tracer, air.is_moist));

  std::vector<AirVariable> variables;
  for (const int first : quantities) {
    if ((first == quantity::relative_humidity && !air.is_moist) ||
        (first == quantity::precipitation && !air.precipitation))
      continue;
    const int end = first == quantity::first_tracer ? static_cast<int>(known.size()) : first + 1;
    for (int index = first; index < end; ++index) {
      variables.push_back({index, known[index]});
      variables.back().description.extent = index < quantity::height ? Extent::plane : Extent::volume;
    }
  }
  return variables;
}

std::vector<AirVariable> variables_at_heights(const AirFields &air)
{
  using namespace quantity;
  return air_variables(air, {pressure, temperature, theta_perturbation, exner_perturbation, u, v, w,
                             vorticity, first_tracer, relative_humidity});
}

std::size_t count_layers(const std::vector<AirVariable> &variables, const OutputLevels &levels)
{
  std::size_t count = 0;
  for (const AirVariable &variable : variables)
    count += variable.description.extent == Extent::volume ? levels.values.size() : 1;
  return count;
}

void sample_levels(AirColumn &column, const std::vector<Site> &sites,
                   const std::vector<AirVariable> &variables, const OutputLevels &levels, bool extrapolates,
                   std::vector<double> &layers)
{
  // Each variable's quantity, and where its first layer begins.
  std::vector<std::pair<int, std::size_t>> planes;
  std::vector<std::pair<int, std::size_t>> volumes;
  std::size_t end = layers.size();
  for (const AirVariable &variable : variables) {
    (variable.description.extent == Extent::volume ? volumes : planes).emplace_back(variable.quantity, end);
    end += count_layers({variable}, levels) * sites.size();
  }
  layers.resize(end);
  for (std::size_t s = 0; s < sites.size(); ++s) {
    column.move_over(sites[s]);
    column.move_to_lowest_level();
    for (const auto &[index, start] : planes)
      layers[start + s] = column[index];
    for (std::size_t level = 0; level < levels.values.size(); ++level) {
      move_to_level(column, levels, level, extrapolates);
      for (const auto &[index, start] : volumes)
        layers[start + level * sites.size() + s] = column[index];
    }
  }
}
} // namespace bora::internal
