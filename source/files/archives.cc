#include "files/archives.h"

#include <bora/base/errors.h>

#include <archive.h>
#include <archive_entry.h>

#include <cstring>
#include <fstream>
#include <map>
#include <memory>

namespace bora::internal
{
namespace
{
namespace fs = std::filesystem;

using Skips = bool (*)(const fs::path &);

class Scratch
{
public:
  Scratch() = default;
  Scratch(const Scratch &) = delete;
  Scratch &operator=(const Scratch &) = delete;

  ~Scratch()
  {
    std::error_code ignored;
    fs::remove_all(folder, ignored);
  }

  /// A member's own name is never used, since it could lead anywhere.
  std::string new_path()
  {
    if (folder.empty()) {
      std::error_code error;
      std::string pattern = fs::temp_directory_path(error) / "bora-XXXXXX";
      if (error || mkdtemp(pattern.data()) == nullptr)
        throw InputError("Cannot make a temporary folder to unpack the input. Set TMPDIR to one with room.");
      folder = pattern;
    }
    return text(folder, "/", ++count);
  }

  /// By the archive's path and the time of its last change.
  std::map<std::pair<std::string, fs::file_time_type>, std::vector<DataPath>> contents;

private:
  std::string folder;
  long count = 0;
};

Scratch &scratch()
{
  static Scratch only;
  return only;
}

/// Of one file, and of the archives in it.
class Unpacking
{
public:
  Unpacking(const DataPath &file, Skips skips)
      : skips(skips), limit(2e8 + 200 * static_cast<double>(fs::file_size(file.path)))
  {
    add(file, 0);
  }

  std::vector<DataPath> files;

private:
  using Reader = std::unique_ptr<archive, decltype(&archive_read_free)>;

  static constexpr std::size_t block_size = 1 << 16;
  static constexpr int deepest = 3;
  static constexpr int most_members = 100'000;

  static Reader new_reader()
  {
    Reader reader(archive_read_new(), archive_read_free);
    for (const auto support :
         {archive_read_support_filter_gzip, archive_read_support_filter_bzip2, archive_read_support_filter_xz,
          archive_read_support_filter_zstd, archive_read_support_filter_compress,
          archive_read_support_format_zip, archive_read_support_format_tar, archive_read_support_format_7zip,
          archive_read_support_format_raw})
      support(reader.get());
    return reader;
  }

  [[noreturn]] static void refuse(const DataPath &file, archive *reader)
  {
    const char *cause = archive_error_string(reader);
    throw InputError(text("Cannot unpack ", file.name, " (", cause != nullptr ? cause : "no cause is given",
                          "). If it is truncated or damaged, download it again."));
  }

  // NOLINTNEXTLINE(misc-no-recursion): an archive may hold compressed files.
  void add(const DataPath &file, int depth)
  {
    const Reader reader = new_reader();
    archive_entry *entry = nullptr;
    int status = archive_read_open_filename(reader.get(), file.path.c_str(), block_size);
    if (status == ARCHIVE_OK)
      status = archive_read_next_header(reader.get(), &entry);
    const bool is_raw = archive_format(reader.get()) == ARCHIVE_FORMAT_RAW;
    if (fs::is_empty(file.path) ||
        (archive_filter_count(reader.get()) == 1 && (is_raw || status == ARCHIVE_EOF))) {
      files.push_back(file);
      return;
    }
    for (; status != ARCHIVE_EOF; status = archive_read_next_header(reader.get(), &entry)) {
      if (status < ARCHIVE_WARN)
        refuse(file, reader.get());
      if (depth == deepest || ++n_members > most_members)
        throw InputError(text(file.name, " is past the limit of ", most_members, " members, or of ", deepest,
                              " archives within each other. Unpack the files that the run needs."));
      const char *member = archive_entry_pathname(entry) != nullptr ? archive_entry_pathname(entry) : "?";
      if (is_raw || (archive_entry_filetype(entry) == AE_IFREG && !skips(member)))
        add({is_raw ? file.name : text(file.name, "/", member), copy(file, reader.get()),
             is_raw && file.is_named},
            depth + 1);
    }
  }

  std::string copy(const DataPath &file, archive *reader)
  {
    std::string path = scratch().new_path();
    std::ofstream stream(path, std::ios::binary);
    std::vector<char> block(block_size);
    for (la_ssize_t size = 0;
         stream && (size = archive_read_data(reader, block.data(), block.size())) != 0;) {
      if (size < 0)
        refuse(file, reader);
      if ((n_bytes += static_cast<double>(size)) > limit)
        throw InputError(text(file.name,
                              " unpacks to more than the limit, which is 200 MB and 200 times the ",
                              "packed size. If that is right, unpack it yourself."));
      stream.write(block.data(), size);
    }
    if (!stream.flush())
      throw InputError(text("Cannot unpack ", file.name, " to ", path, " (", std::strerror(errno),
                            "). Set TMPDIR to a folder with more room."));
    return path;
  }

  Skips skips;
  double limit;
  double n_bytes = 0;
  int n_members = 0;
};
} // namespace

std::vector<DataPath> unpacked(const DataPath &file, Skips skips)
{
  const std::pair key(file.path, fs::last_write_time(file.path));
  if (const auto found = scratch().contents.find(key); found != scratch().contents.end())
    return found->second;
  std::vector<DataPath> files = Unpacking(file, skips).files;
  if (files.size() != 1 || files[0].path != file.path)
    scratch().contents[key] = files;
  return files;
}
} // namespace bora::internal
