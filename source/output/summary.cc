#include "output/summary.h"

#include "files/atomic_file.h"

#include <nlohmann/json.hpp>

namespace bora::internal
{
void Summary::write(const std::filesystem::path &path) const
{
  using Json = nlohmann::ordered_json;
  Json root = Json::object();
  for (const Entry &entry : entries) {
    Json *node = &root;
    for (const std::string &key : entry.keys)
      node = &(*node)[key];
    std::visit([node](const auto &value) { *node = value; }, entry.value);
  }
  // A title or a path need not be valid UTF-8.
  write_atomically(path, root.dump(2, ' ', false, Json::error_handler_t::replace) + '\n');
}
} // namespace bora::internal
