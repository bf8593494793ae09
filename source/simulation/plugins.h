#pragma once

#include <bora/equations/forcing.h>
#include <bora/simulation/degree_indicator.h>
#include <bora/simulation/postprocessor.h>

#include "plugins/plugin_choice.h"
#include "plugins/plugin_libraries.h"

namespace bora::internal
{
class Configuration;

/// The libraries that an experiment loads, and the plugins that it selects.
struct Plugins
{
  /// Loads the libraries, so it comes before the cases are declared.
  Plugins(Parameters &parameters, const Assignments &assignments) : libraries(parameters, assignments) {}

  void declare(Parameters &parameters);

  /// What the selected plugins imply for other parameters.
  Settings defaults() const;

  /// Throws InputError if a selected plugin is unknown, or does not suit the experiment.
  void validate(const Configuration &configuration) const;

  /// Whether the parameter at @p path belongs to a plugin that is not selected.
  bool is_unused(const std::string &path) const;

  /// The selected forcings as the kind that the model takes.
  template <typename Interface>
  std::vector<const Interface *> forcings_as() const
  {
    std::vector<const Interface *> list;
    for (const auto &chosen : forcings.chosen())
      list.push_back(&dynamic_cast<const Interface &>(*chosen.second));
    return list;
  }

  /// Lets the selected indicators change the @p degrees that the own cells ask for. Collective.
  void indicate(const Model &model, std::vector<int> &degrees) const;

  PluginLibraries libraries;
  PluginChoice<Forcing> forcings;
  PluginChoice<DegreeIndicator> indicators;
  PluginChoice<Postprocessor> postprocessors;
};
} // namespace bora::internal
