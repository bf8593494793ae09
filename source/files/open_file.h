#pragma once

#include <cstdint>
#include <filesystem>
#include <string>
#include <string_view>

namespace bora::internal
{
/// An unbuffered file. Unlike a stream it can be forced to the disk, and every failure is an exception
/// that names the file and the cause.
class OpenFile
{
public:
  enum class Access
  {
    read,
    update, ///< Keeps the contents; creates the file if there is none.
    replace
  };

  OpenFile(std::filesystem::path file_path, Access access);
  ~OpenFile();
  OpenFile(const OpenFile &) = delete;
  OpenFile &operator=(const OpenFile &) = delete;

  std::uint64_t size() const;

  /// Returns fewer than @p length bytes only at the end of the file.
  std::string read(std::uint64_t offset, std::size_t length) const;
  void write(std::uint64_t offset, std::string_view bytes) const;
  void truncate(std::uint64_t length) const;
  void sync() const;

  /// Makes sure, as far as the system allows, that it can grow to a @p length. The size stays as it is, and
  /// truncate() frees the rest. False if there is no room.
  bool reserve(std::uint64_t length) const;

  /// Takes a lock that ends with this object or its process. False if another holds it.
  bool try_lock() const;

private:
  [[noreturn]] void fail(const char *action) const;

  std::filesystem::path path;
  int descriptor = -1;
};

std::string read_whole_file(const std::filesystem::path &path);
} // namespace bora::internal
