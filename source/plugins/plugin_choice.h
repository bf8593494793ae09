#pragma once

#include <bora/base/plugin.h>

#include <map>

namespace bora::internal
{
/// A new instance of each registered plugin, by name. Throws InputError if a name is unusable.
std::map<std::string, std::unique_ptr<Plugin>> make_registered_plugins();

/**
 * While it lives, the experiments that this thread sets up have these plugins too, in place of any others of
 * their names. They are always used: where their list names them, or else at its end.
 */
class OwnPlugins
{
public:
  using Makers = std::vector<std::pair<std::string, std::function<std::unique_ptr<Plugin>()>>>;

  explicit OwnPlugins(Makers makers);
  OwnPlugins(const OwnPlugins &) = delete;
  OwnPlugins &operator=(const OwnPlugins &) = delete;
  ~OwnPlugins();

private:
  Makers earlier;
};

/// The registered plugins of one kind, and the parameter that lists which of them to use.
class AnyPluginChoice
{
public:
  /// Declares the list as @p section / @p name, and a subsection beside it for each plugin.
  void declare(Parameters &parameters, const std::string &section, const std::string &name,
               const std::string &description);

  /// Before declare(), adds a built-in plugin of any kind. A user's plugin of that @p name goes before it.
  void offer(const std::string &name, std::unique_ptr<Plugin> plugin);

  /// Whether the parameter at @p path belongs to a plugin that is not listed.
  bool is_unused(const std::string &path) const;

  /// Those that come from OwnPlugins, of which the parameters say nothing.
  const std::vector<std::string> &own_names() const { return always_used; }

protected:
  explicit AnyPluginChoice(const std::function<bool(const Plugin &)> &is_of_kind);

  /// In the order of the list. Throws InputError if it names an unknown plugin, or one twice.
  std::vector<std::pair<std::string, const Plugin *>> listed() const;

private:
  std::map<std::string, std::unique_ptr<Plugin>> available;
  std::vector<std::string> always_used;
  const Parameters *parameters = nullptr;
  std::string section;
  std::string list_path;
  std::string list;
};

/// The plugins that have the @p Interface, or one of the @p Others.
template <typename Interface, typename... Others>
class PluginChoice : public AnyPluginChoice
{
public:
  PluginChoice()
      : AnyPluginChoice([](const Plugin &plugin) {
          return (dynamic_cast<const Interface *>(&plugin) || ... || dynamic_cast<const Others *>(&plugin));
        })
  {
  }

  /// Those of listed() that are of this @p Kind.
  template <typename Kind = Interface>
  std::vector<std::pair<std::string, const Kind *>> chosen() const
  {
    std::vector<std::pair<std::string, const Kind *>> plugins;
    for (const auto &[name, plugin] : listed())
      if (const auto *of_kind = dynamic_cast<const Kind *>(plugin))
        plugins.emplace_back(name, of_kind);
    return plugins;
  }
};
} // namespace bora::internal
