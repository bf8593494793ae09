#include "physics/column_adapter.h"

#include <bora/base/errors.h>

namespace bora::internal
{
namespace
{
template <typename Number>
void copy_column(const BlockView<Number> &view, int i, int n_levels, Profile &profile)
{
  profile.resize(n_levels);
  for (int k = 0; k < n_levels; ++k)
    profile[k] = view(k, i);
}
} // namespace

ColumnAdapter::ColumnAdapter(const FieldTable &table)
{
  for (const AirField *tracer : table.in(AirField::Storage::tracers))
    if (tracer->is_writable)
      state.tracers[tracer->name];
}

void ColumnAdapter::add(const std::string &name, const ColumnPhysics &scheme)
{
  schemes.push_back(&scheme);
  reads_divergence = reads_divergence || scheme.needs_divergence();
  if (scheme.needs_surface_temperature())
    needing_temperature = name;
}

void ColumnAdapter::load_column(const ColumnBlock &block, int i) const
{
  column.location = {{block.longitude[i], block.latitude[i]}, block.x[i], block.y[i]};
  column.time = block.time;
  column.gravity = block.gravity;
  column.ground = block.ground[i];
  column.land_fraction = block.land_fraction[i];
  column.surface_temperature =
      block.surface_temperature[i] > 0 ? std::optional(block.surface_temperature[i]) : std::nullopt;
  if (!column.surface_temperature && !needing_temperature.empty())
    throw std::logic_error(
        text("The scheme ", needing_temperature, " needs a surface temperature above 0 K, which ",
             "neither the case nor a scheme before it gives. Remove it from Physics/Schemes."));
  column.surface_pressure = block.surface_pressure[i];
  column.has_moist_heat_capacities = block.has_moist_heat_capacities;
  copy_column(block.z, i, block.n_levels, column.z);
  copy_column(block.thickness, i, block.n_levels, column.thickness);
  copy_column(block.density, i, block.n_levels, column.density);
  copy_column(block.exner, i, block.n_levels, column.exner);
  copy_column(block.pressure, i, block.n_levels, column.pressure);
}

void ColumnAdapter::advance(ColumnBlock &block, double step) const
{
  std::vector<std::pair<Profile *, BlockView<const double>>> fixed{{&column.w, block.read("w")}};
  if (reads_divergence && block.has("divergence"))
    fixed.emplace_back(&column.divergence, block.read("divergence"));
  else if (reads_divergence) // The wind is prescribed.
    column.divergence.assign(block.n_levels, 0);
  std::vector<std::pair<Profile *, BlockView<double>>> changing{
      {&state.theta, block.write("theta")}, {&state.u, block.write("u")}, {&state.v, block.write("v")}};
  for (auto &[name, profile] : state.tracers)
    changing.emplace_back(&profile, block.write(name));
  const std::size_t n_tracers = state.tracers.size();

  for (int i = 0; i < block.n_columns; ++i) {
    load_column(block, i);
    for (const auto &[profile, view] : fixed)
      copy_column(view, i, block.n_levels, *profile);
    for (const auto &[profile, view] : changing)
      copy_column(view, i, block.n_levels, *profile);
    state.precipitation = block.precipitation[i];
    state.evaporation = block.evaporation[i];

    for (const ColumnPhysics *scheme : schemes)
      scheme->advance(column, step, state);

    if (state.tracers.size() != n_tracers)
      throw std::logic_error("A scheme of Physics/Schemes uses a tracer that its tracers() does not list.");
    for (const auto &[profile, view] : changing) {
      if (static_cast<int>(profile->size()) != block.n_levels)
        throw std::logic_error("A scheme of Physics/Schemes changed the number of levels in a profile.");
      for (int k = 0; k < block.n_levels; ++k)
        view(k, i) = (*profile)[k];
    }
    block.precipitation[i] = state.precipitation;
    block.evaporation[i] = state.evaporation;
  }
}
} // namespace bora::internal
