#pragma once

#include "columns/columns.h"
#include "dates_and_units/calendar.h"
#include "fields/column_sites.h"
#include "fields/field_table.h"
#include "fields/variables.h"
#include "time_stepping/state.h"

namespace bora::internal
{
using AirState = BasicState<VolumeField>;

/// What gives an AirState its meaning.
struct AirSetting
{
  const FieldTable &table;
  const Columns &columns;
  const ColumnSites &sites;
  const VolumeField &reference_exner;
  const VolumeField &reference_theta;
  double gravity; ///< m/s²
  Date start = {};
  bool has_moist_heat_capacities = false;

  /// ∇·v of some variables. Collective.
  std::function<VolumeField(const VolumeFields &)> divergence = {};

  /// Those within which the limiter holds a tracer at the nodes.
  std::function<Range(const AirState &, std::size_t tracer)> tracer_bounds = {};

  /// Those at which the air relaxes to the driver's, if there are open sides.
  std::function<const VolumeField &()> relaxation_rates = {};

  /// π' and θ of the undisturbed air, if the case is its own reference.
  std::function<const VolumeFields &()> undisturbed = {};

  bool moves = false; ///< Whether the box moves over the ground.
};

/// A state's fields by name, as the FieldTable has them. Those that the state lacks are made when they are
/// first asked for, and then kept. So it is valid until the state changes.
class AirFields
{
public:
  AirFields(const AirSetting &setting, const AirState &state) : setting(setting), state(state) {}

  /// At the nodes. The wind's components lie along each cell's own axes. Collective the first time. Throws
  /// std::invalid_argument for an unknown @p name.
  const VolumeField &operator[](std::string_view name) const;

  /// The same if that takes no work, or else null.
  const VolumeField *if_ready(const AirField &field) const;

  /// Makes the fields that schemes require, and that a block cannot make by itself. Collective.
  void prepare_required() const;

  /// What output must keep a @p field within.
  Range bounds(const AirField &field) const;

  /// The share by which θ exceeds that of the dynamics' variables. Null in a dry run.
  const VolumeField *pending_warming() const
  {
    const AirField *field = table().find_own("pending_warming");
    return field != nullptr ? &state.stored[field->index] : nullptr;
  }

  /// Of the state's time.
  CalendarTime date() const;

  const FieldTable &table() const { return setting.table; }
  const Columns &columns() const { return setting.columns; }
  const Space &space() const { return setting.columns.space(); }
  const VerticalGrid &vertical() const { return setting.columns.vertical(); }

  const AirSetting &setting;
  const AirState &state;

private:
  VolumeField derive(const AirField &field) const;

  mutable std::map<const AirField *, VolumeField> made;
};

/// The first values of BasicState::stored. Collective. Throws InputError if one is out of its bounds.
VolumeFields initial_stored_fields(const FieldTable &table, const Columns &columns,
                                   const AtmosphereProblem *problem = nullptr);
} // namespace bora::internal
