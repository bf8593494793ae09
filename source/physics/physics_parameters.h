#pragma once

#include <bora/physics/column_physics.h>

#include "plugins/plugin_choice.h"

namespace bora::internal
{
/// Whether a tracer of this @p name is water in a moist run.
inline bool is_water_name(const std::string &name)
{
  return name == "vapour" || name == "cloud" || name == "rain";
}

struct TurbulenceParameters;

/// The section `Physics`. Make it once the plugins' libraries are loaded.
struct PhysicsParameters
{
  enum class HeatCapacities
  {
    moist,
    dry
  };

  void declare(Parameters &parameters);

  /// Null unless that scheme is selected.
  const TurbulenceParameters *turbulence() const;

  /// Whether any scheme is selected that acts within columns.
  bool is_active() const { return !schemes.chosen().empty(); }

  /// Whether the tracers with water's names are water.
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

  PluginChoice<ColumnPhysics> schemes;
  HeatCapacities heat_capacities = HeatCapacities::moist;
};
} // namespace bora::internal
