#include "output/air_grid_output.h"

namespace bora::internal
{
namespace
{
std::vector<AirVariable> variables_on(const OutputGrid &grid, const AirFields &air)
{
  using namespace quantity;
  if (grid.levels.are_pressures)
    return air_variables(air,
                         {ground, height, temperature, u, v, w, vorticity, first_tracer, relative_humidity,
                          surface_pressure, sea_level_pressure, precipitation, degree});
  if (grid.on_sphere)
    return air_variables(air, {ground, pressure, temperature, theta_perturbation, exner_perturbation, u, v, w,
                               vorticity, first_tracer, relative_humidity, surface_pressure,
                               sea_level_pressure, precipitation, degree});
  return air_variables(air, {ground, theta_perturbation, exner_perturbation, u, v, w, vorticity, first_tracer,
                             relative_humidity, surface_pressure, precipitation, degree});
}
} // namespace

AirGridOutput::AirGridOutput(const AirFields &air, const std::filesystem::path &path, FieldLayout layout,
                             bool extrapolates, std::optional<double> resume_time)
    : levels(layout.grid.levels), extrapolates(extrapolates), variables(variables_on(layout.grid, air)),
      sampler(air.ground.space(), layout.grid, count_layers(variables, levels))
{
  for (const auto &[index, description] : variables)
    (index == quantity::ground ? layout.static_variables : layout.variables).push_back(description);
  air.ground.space().communicator().on_root([&] { file.emplace(path, std::move(layout), resume_time); });
}

void AirGridOutput::write(double time, const AirFields &air)
{
  AirColumn column(air);
  sampler.gather(
      [&](const std::vector<Site> &sites, std::vector<double> &layers) {
        sample_levels(column, sites, variables, levels, extrapolates, layers);
      },
      [&](const GridSampler::Rows &rows) {
        std::size_t first = 0;
        for (const AirVariable &variable : variables) {
          const std::size_t count = count_layers({variable}, levels);
          if (variable.quantity != quantity::ground || file->needs_static_variables())
            file->write(variable.description.name, rows.first_row, rows.layers(first, count));
          first += count;
        }
      });
  air.ground.space().communicator().on_root([&] { file->commit(time); });
}
} // namespace bora::internal
