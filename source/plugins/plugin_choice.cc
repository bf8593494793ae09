#include "plugins/plugin_choice.h"

#include <bora/base/errors.h>

#include "parameters/parameter_set.h"
#include "text/spelling.h"

#include <algorithm>
#include <utility>

namespace bora
{
namespace
{
/// Made on first use, because plugins register while global objects are still being constructed.
auto &registry()
{
  static internal::OwnPlugins::Makers entries;
  return entries;
}

thread_local internal::OwnPlugins::Makers own_plugins;
} // namespace

// Names are checked later: an exception cannot leave a library that is being loaded.
void register_plugin(const std::string &name, std::function<std::unique_ptr<Plugin>()> make)
{
  registry().emplace_back(name, std::move(make));
}
} // namespace bora

namespace bora::internal
{
OwnPlugins::OwnPlugins(Makers makers) : earlier(std::exchange(own_plugins, std::move(makers))) {}

OwnPlugins::~OwnPlugins()
{
  own_plugins = std::move(earlier);
}

std::map<std::string, std::unique_ptr<Plugin>> make_registered_plugins()
{
  OwnPlugins::Makers makers = own_plugins;
  for (const auto &entry : registry())
    if (std::none_of(own_plugins.begin(), own_plugins.end(),
                     [&](const auto &own) { return folded(own.first) == folded(entry.first); }))
      makers.push_back(entry);

  std::map<std::string, std::unique_ptr<Plugin>> plugins;
  for (const auto &[name, make] : makers) {
    if (trimmed(name).empty() || name.find_first_of(",/=#") != std::string::npos)
      throw InputError(
          text("A plugin is registered as ", cited(name), ". Give it a name without , / = or #."));
    for (const auto &[other, plugin] : plugins)
      if (folded(other) == folded(name))
        throw InputError(text("Two plugins are called ", cited(name), ". Register one under another name."));
    plugins[name] = make();
  }
  return plugins;
}

AnyPluginChoice::AnyPluginChoice(const std::function<bool(const Plugin &)> &is_of_kind)
{
  for (auto &[name, plugin] : make_registered_plugins())
    if (is_of_kind(*plugin))
      available[name] = std::move(plugin);
  for (const auto &[name, make] : own_plugins)
    if (available.count(name) > 0)
      always_used.push_back(name);
}

void AnyPluginChoice::offer(const std::string &name, std::unique_ptr<Plugin> plugin)
{
  if (std::none_of(available.begin(), available.end(),
                   [&](const auto &other) { return folded(other.first) == folded(name); }))
    available[name] = std::move(plugin);
}

void AnyPluginChoice::declare(Parameters &parameters, const std::string &section, const std::string &name,
                              const std::string &description)
{
  this->parameters = &parameters;
  this->section = section;
  list_path = section + '/' + name;
  parameters.section(section).add(name, list, description);
  for (const auto &[plugin_name, plugin] : available)
    plugin->declare_parameters(parameters.section(section).subsection(plugin_name));
}

std::vector<std::pair<std::string, const Plugin *>> AnyPluginChoice::listed() const
{
  std::vector<std::pair<std::string, const Plugin *>> plugins;
  const auto is_taken = [&](const std::string &name) {
    return std::any_of(plugins.begin(), plugins.end(),
                       [&](const auto &other) { return other.first == name; });
  };
  std::vector<std::string> known;
  for (const auto &[name, plugin] : available)
    known.push_back(name);
  for (const std::string &word : split(list, ',')) {
    if (trimmed(word).empty())
      continue;
    const auto name = std::find_if(known.begin(), known.end(),
                                   [&](const std::string &each) { return folded(each) == folded(word); });
    if (name == known.end())
      throw InputError(text(parameters->describe(list_path), ": No such plugin is called ",
                            cited(trimmed(word)), ". ",
                            known.empty() ? "None is loaded" : "Loaded are: " + joined(known, ", "),
                            ". Name its library in the subsection Plugins."));
    if (is_taken(*name))
      throw InputError(text(parameters->describe(list_path), " names ", cited(*name), " twice. Remove one."));
    plugins.emplace_back(*name, available.at(*name).get());
  }
  for (const std::string &name : always_used)
    if (!is_taken(name))
      plugins.emplace_back(name, available.at(name).get());
  return plugins;
}

bool AnyPluginChoice::is_unused(const std::string &path) const
{
  const auto owns = [&](const auto &plugin) {
    return path.rfind(section + '/' + plugin.first + '/', 0) == 0;
  };
  const auto used = listed();
  return std::any_of(available.begin(), available.end(), owns) &&
         std::none_of(used.begin(), used.end(), owns);
}
} // namespace bora::internal
