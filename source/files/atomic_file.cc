#include "files/atomic_file.h"

#include "files/open_file.h"

namespace bora::internal
{
namespace fs = std::filesystem;

fs::path draft_of(const fs::path &path)
{
  return fs::path(path) += draft_extension;
}

void publish_draft(const fs::path &path)
{
  OpenFile(draft_of(path), OpenFile::Access::read).sync();
  fs::rename(draft_of(path), path);
  OpenFile(fs::absolute(path).parent_path(), OpenFile::Access::read).sync();
}

void write_atomically(const fs::path &path, std::string_view contents)
{
  try {
    OpenFile(draft_of(path), OpenFile::Access::replace).write(0, contents);
    publish_draft(path);
  } catch (const std::exception &) {
    std::error_code ignored;
    fs::remove(draft_of(path), ignored);
    throw;
  }
}
} // namespace bora::internal
