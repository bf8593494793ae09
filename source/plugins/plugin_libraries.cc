#include "plugins/plugin_libraries.h"

#include <bora/base/errors.h>

#include "parameters/user_names.h"
#include "text/spelling.h"

#include <dlfcn.h>
#include <link.h>

#include <cstring>
#include <filesystem>
#include <fstream>

namespace bora::internal
{
namespace
{
/// What stands before the versions in cmake/plugin_stamp.cc.in.
const std::string stamp_label = "bora plugin built against ";

std::string read_library(const std::string &path)
{
  std::error_code failure;
  if (!std::filesystem::is_regular_file(path, failure))
    throw InputError("There is no such file. Build the plugin, or correct the path.");
  std::ifstream file(path, std::ios::binary);
  if (!file)
    throw InputError("The file cannot be read. Check its permissions.");
  ElfW(Ehdr) header{};
  file.read(reinterpret_cast<char *>(&header), sizeof(header));
  if (std::memcmp(header.e_ident, ELFMAG, SELFMAG) != 0)
    throw InputError("This is not a shared library. Give the .so file that bora_add_plugin() builds.");
  // The table of sections comes last. The loader would crash on a file that ends early.
  if (!file ||
      std::filesystem::file_size(path) < header.e_shoff + std::size_t{header.e_shnum} * header.e_shentsize)
    throw InputError("The file is cut short. Build or copy it again.");
  file.seekg(0);
  return text(file.rdbuf());
}

/// The stamp is read from the file, since merely loading a library of another version runs its code.
void load(const std::string &path)
{
  const std::string content = read_library(path);
  const std::size_t label = content.find(stamp_label);
  if (label == std::string::npos)
    throw InputError("This library is not a Bora plugin. Build it with bora_add_plugin().");
  const std::string versions = content.c_str() + label + stamp_label.size();
  if (versions != BORA_BUILD_STAMP)
    throw InputError(text("The plugin was built against another version, ", cited(versions),
                          ", and this is '", BORA_BUILD_STAMP, "'. Rebuild the plugin against this one."));
  if (dlopen(path.c_str(), RTLD_NOW | RTLD_LOCAL) == nullptr)
    throw InputError(text("The plugin cannot be loaded: ", dlerror(), ". Rebuild it on this machine."));
}
} // namespace

PluginLibraries::PluginLibraries(Parameters &parameters, const Assignments &assignments)
{
  const std::vector<std::string> names = names_set_in("Plugins", assignments);
  for (const std::string &name : names)
    parameters.section("Plugins").add_path(name, paths[name], "This shared library is loaded as a plugin.");
  parameters.apply_declared(assignments);
  for (const std::string &name : names)
    try {
      if (!paths[name].empty())
        load(paths[name]);
    } catch (const InputError &error) {
      throw InputError(text(parameters.describe("Plugins/" + name), ": ", error.what()));
    }
}
} // namespace bora::internal
