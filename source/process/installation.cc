#include <bora/base/installation.h>

#include "process/library_folder.h"

#include <dlfcn.h>

namespace bora
{
namespace
{
/// An installation may have moved, so its files are sought from this library: lib/ lies beside share/.
bool is_installed()
{
  std::error_code failure;
  const std::filesystem::path folder = internal::library_folder();
  return !folder.empty() && !std::filesystem::exists(folder / "CMakeFiles", failure);
}
} // namespace

std::filesystem::path internal::library_folder()
{
  Dl_info library{};
  std::error_code failure;
  return dladdr(reinterpret_cast<void *>(&is_installed), &library) == 0
             ? std::filesystem::path()
             : std::filesystem::canonical(library.dli_fname, failure).parent_path();
}

std::filesystem::path internal::tool_path(const std::string &name)
{
  return (is_installed() ? library_folder().parent_path() / "bin" : BORA_SOURCE_DIR "/contrib") / name;
}

std::string version()
{
  return BORA_VERSION;
}

std::string resource_folder()
{
  static const std::string folder =
      is_installed() ? (internal::library_folder().parent_path() / "share" / "bora").string()
                     : BORA_SOURCE_DIR;
  return folder;
}
} // namespace bora
