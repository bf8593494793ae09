#pragma once

#include <bora/base/parameters.h>

#include <functional>
#include <memory>
#include <string>

namespace bora
{
/**
 * What a Forcing, a DegreeIndicator and a Postprocessor have in common.
 *
 * A plugin keeps nothing from one call to the next: steps are rejected, and runs resumed, without it being
 * told. Each rank of each simulation has an instance of its own.
 */
class Plugin
{
public:
  virtual ~Plugin() = default;

  /// Declares the plugin's parameters. @p section bears its name.
  virtual void declare_parameters(const ParameterSection & /*section*/) {}
};

/// Lets parameter files select, by @p name, what @p make makes. The name holds no comma or slash.
void register_plugin(const std::string &name, std::function<std::unique_ptr<Plugin>()> make);

/// A global object of this type registers the plugin @p Derived when its library is loaded.
template <typename Derived>
struct RegisterPlugin
{
  /// See register_plugin().
  explicit RegisterPlugin(const char *name)
  {
    register_plugin(name, [] { return std::make_unique<Derived>(); });
  }
};
} // namespace bora
