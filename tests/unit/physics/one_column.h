#pragma once

#include <bora/physics/column_block.h>
#include <bora/physics/column_physics.h>

namespace bora::internal
{
/// A Column and its state, as a block of one.
class OneColumn : public ColumnBlock
{
public:
  OneColumn(const Column &column, ColumnState &state)
      : fields{{"theta", &state.theta}, {"u", &state.u}, {"v", &state.v}}
  {
    n_columns = 1;
    n_levels = column.size();
    latitude = {&column.location.place.latitude, 1};
    ground = {&column.ground, 1};
    land_fraction = {&column.land_fraction, 1};
    surface_pressure = {&column.surface_pressure, 1};
    z = {column.z.data(), 1};
    thickness = {column.thickness.data(), 1};
    density = {column.density.data(), 1};
    exner = {column.exner.data(), 1};
    pressure = {column.pressure.data(), 1};
  }

  bool has(std::string_view name) const override { return fields.count(name) > 0; }
  BlockView<const double> read(std::string_view name) const override { return {fields.at(name)->data(), 1}; }
  BlockView<double> write(std::string_view name) override { return {fields.at(name)->data(), 1}; }

private:
  std::map<std::string_view, Profile *> fields;
};
} // namespace bora::internal
