#pragma once

#include <bora/base/plugin.h>

#include <map>

namespace bora::internal
{
/// A new instance of each registered plugin, by name. Throws InputError if a name is unusable.
std::map<std::string, std::unique_ptr<Plugin>> make_registered_plugins();

/// The registered plugins of one kind, and the parameter that lists which of them to use.
class AnyPluginChoice
{
public:
  /// Declares the list as @p section / @p name, and a subsection beside it for each plugin.
  void declare(Parameters &parameters, const std::string &section, const std::string &name,
               const std::string &description);

  /// Whether the parameter at @p path belongs to a plugin that is not listed.
  bool is_unused(const std::string &path) const;

protected:
  explicit AnyPluginChoice(const std::function<bool(const Plugin &)> &is_of_kind);

  /// In the order of the list. Throws InputError if it names an unknown plugin, or one twice.
  std::vector<std::pair<std::string, const Plugin *>> listed() const;

private:
  std::map<std::string, std::unique_ptr<Plugin>> available;
  const Parameters *parameters = nullptr;
  std::string section;
  std::string list_path;
  std::string list;
};

template <typename Interface>
class PluginChoice : public AnyPluginChoice
{
public:
  PluginChoice()
      : AnyPluginChoice([](const Plugin &plugin) { return dynamic_cast<const Interface *>(&plugin); })
  {
  }

  /// See listed().
  std::vector<std::pair<std::string, const Interface *>> chosen() const
  {
    std::vector<std::pair<std::string, const Interface *>> plugins;
    for (const auto &[name, plugin] : listed())
      plugins.emplace_back(name, dynamic_cast<const Interface *>(plugin));
    return plugins;
  }
};
} // namespace bora::internal
