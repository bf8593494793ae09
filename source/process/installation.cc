#include <bora/base/installation.h>

#include <dlfcn.h>

#include <filesystem>

namespace bora
{
namespace
{
/// An installation may have moved, so its files are sought from this library: lib/ lies beside share/.
std::string find_resources()
{
  Dl_info library{};
  if (dladdr(reinterpret_cast<void *>(&find_resources), &library) == 0)
    return BORA_SOURCE_DIR;
  std::error_code failure;
  const std::filesystem::path folder = std::filesystem::canonical(library.dli_fname, failure).parent_path();
  const bool is_build_tree = std::filesystem::exists(folder / "CMakeFiles", failure);
  return is_build_tree ? BORA_SOURCE_DIR : (folder.parent_path() / "share" / "bora").string();
}
} // namespace

std::string version()
{
  return BORA_VERSION;
}

std::string resource_folder()
{
  static const std::string folder = find_resources();
  return folder;
}
} // namespace bora
