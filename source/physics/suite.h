#pragma once

#include <bora/base/plugin.h>

#include "plugins/plugin_choice.h"

/// @file The schemes of a real forecast, and the settings with which they suit a mesh.
namespace bora::internal
{
std::unique_ptr<Plugin> make_radiation();
std::unique_ptr<Plugin> make_mountain_drag();
std::unique_ptr<Plugin> make_boundary_layer();
std::unique_ptr<Plugin> make_convection();
std::unique_ptr<Plugin> make_microphysics();

/// Adds them to the @p schemes, but for those whose names the user's plugins have.
void offer_suite(AnyPluginChoice &schemes);

/// What `Physics/Suite = full` goes by.
struct SuiteScale
{
  double finest;   ///< The least distance between nodes, in m.
  double coarsest; ///< The greatest.
  double lid;      ///< m
  double step;     ///< s
};

Settings suite_defaults(const SuiteScale &scale);
} // namespace bora::internal
