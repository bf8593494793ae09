#pragma once

#include <bora/physics/column_block.h>
#include <bora/physics/column_physics.h>

#include "numerics/simd.h"

#include <list>

namespace bora::internal
{
/// A Column and its state, as a block that repeats it in each SIMD lane. The state follows when it ends.
class OneColumn : public ColumnBlock
{
public:
  OneColumn(const Column &column, ColumnState &state)
      : state(state), profiles{{"theta", &state.theta}, {"u", &state.u}, {"v", &state.v}}
  {
    n_columns = lanes;
    n_levels = column.size();
    gravity = column.gravity;
    has_moist_heat_capacities = column.has_moist_heat_capacities;
    latitude = repeated({column.location.place.latitude});
    ground = repeated({column.ground});
    land_fraction = repeated({column.land_fraction});
    surface_pressure = repeated({column.surface_pressure});
    precipitation = repeated<double>({state.precipitation});
    z = repeated(column.z);
    thickness = repeated(column.thickness);
    density = repeated(column.density);
    exner = repeated(column.exner);
    pressure = repeated(column.pressure);
    for (auto &[name, profile] : state.tracers)
      profiles[name] = &profile;
    for (const auto &[name, profile] : profiles)
      views[name] = repeated<double>(*profile);
    views["w"] = repeated<double>(column.w.empty() ? Profile(n_levels) : column.w);
  }

  OneColumn(const OneColumn &) = delete;
  OneColumn &operator=(const OneColumn &) = delete;

  ~OneColumn() override
  {
    state.precipitation = precipitation[0];
    for (const auto &[name, profile] : profiles)
      for (std::size_t k = 0; k < profile->size(); ++k)
        (*profile)[k] = views[name](static_cast<int>(k), 0);
  }

  bool has(std::string_view name) const override { return views.count(name) > 0; }
  BlockView<const double> read(std::string_view name) const override { return {&views.at(name)[0], lanes}; }
  BlockView<double> write(std::string_view name) override { return views.at(name); }

private:
  template <typename Number = const double>
  BlockView<Number> repeated(const Profile &values)
  {
    return {as_numbers(memory.emplace_back(values.begin(), values.end()).data()), lanes};
  }

  ColumnState &state;
  std::map<std::string_view, Profile *> profiles;
  std::map<std::string_view, BlockView<double>> views;
  std::list<Array<Pack>> memory;
};
} // namespace bora::internal
