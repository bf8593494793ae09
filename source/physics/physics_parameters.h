#pragma once

#include <bora/physics/block_physics.h>
#include <bora/physics/column_physics.h>
#include <bora/physics/condensing.h>

#include "fields/field_table.h"
#include "plugins/plugin_choice.h"

namespace bora::internal
{
struct TurbulenceParameters;

/// The section `Physics`. Make it once the plugins' libraries are loaded.
struct PhysicsParameters
{
  enum class HeatCapacities
  {
    moist,
    dry
  };

  enum class Suite
  {
    none,
    full
  };

  void declare(Parameters &parameters);

  /// Null unless that scheme is selected.
  const TurbulenceParameters *turbulence() const;

  /// The first scheme that condenses, or null.
  const Condensing *condensing() const;

  /// Each ColumnPhysics and BlockPhysics by its name, in the order in which they act.
  std::vector<std::pair<std::string, const Plugin *>> acting() const;

  /// What those declare and require. Throws InputError if they disagree.
  FieldRegistry fields() const;

  /// Says what the physics adds to the fields of a @p run.
  void describe(FieldTable::Run &run) const;

  /// Whether a scheme carries water. The tracers with water's names are then water too.
  bool is_moist() const;

  /// The tracers that the schemes use, each once.
  std::vector<std::string> tracers() const;

  /// The list @p names, as in `Tracers/Names`, followed by those of tracers() that it lacks.
  std::string with_needed_tracers(const std::string &names) const;

  /// Throws InputError if the run's tracers, which have the given @p names, do not suit the schemes.
  void validate(const Parameters &parameters, const std::vector<std::string> &names) const;

  /// Why the parameter at @p path has no effect, or "".
  std::string reason_to_ignore(const std::string &path) const;

  /// Warnings of schemes that do not go together.
  std::vector<std::string> doubts(const Parameters &parameters) const;

  PluginChoice<ColumnPhysics, BlockPhysics> schemes;
  Suite suite = Suite::none;
  const BlockPhysics *of_case = nullptr;
  std::string soil_depths = "0.1, 0.4, 1, 2";
  HeatCapacities heat_capacities = HeatCapacities::moist;
  bool keeps_helicity_swath = false;
};
} // namespace bora::internal
