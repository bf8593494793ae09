#include <bora/base/installation.h>

namespace bora
{
std::string version()
{
  return BORA_VERSION;
}

std::string resource_folder()
{
  return BORA_SOURCE_DIR;
}
} // namespace bora
