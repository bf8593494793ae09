#pragma once

#include "files/data_paths.h"

#include <cstdint>
#include <cstdio>
#include <memory>
#include <string>
#include <vector>

struct grib_handle;

namespace bora::internal
{
/// One field of a GRIB file, decoded by ecCodes. All faults are InputErrors that name the file.
class GribMessage
{
public:
  GribMessage(std::vector<unsigned char> message, std::string origin);

  bool has(const char *key) const;
  long integer(const char *key) const;
  double number(const char *key) const;
  std::string word(const char *key) const;
  std::vector<double> numbers(const char *key) const;

  /// In the order of storage. Missing ones are NaN.
  std::vector<double> values();

private:
  void check(int status, const char *key) const;

  std::vector<unsigned char> bytes;
  std::string origin;
  std::unique_ptr<grib_handle, int (*)(grib_handle *)> handle;
};

/**
 * Where the fields of a GRIB file lie. ecCodes finds the messages. A message of edition 2 may hold several,
 * which share sections. They are taken apart here, because ecCodes's own support for them is a global switch
 * that loses fields once the process has read edition 1.
 */
class GribIndex
{
public:
  /// Refuses a file that is damaged or truncated.
  explicit GribIndex(const DataPath &path);

  std::size_t size() const { return fields.size(); }

  /// The field's description, without reading its values where the edition allows that.
  GribMessage header(std::size_t index) const { return assemble(index, false); }

  GribMessage message(std::size_t index) const { return assemble(index, true); }

private:
  struct Extent
  {
    std::uint64_t offset = 0;
    std::uint64_t length = 0;
  };

  /// Edition 2: sections 0 to 7. Edition 1: the whole message.
  using Sections = std::vector<Extent>;

  using File = std::unique_ptr<std::FILE, int (*)(std::FILE *)>;

  /// Only while it is read, since a run may have more files than it can hold open.
  File open() const;

  std::vector<unsigned char> read(const File &file, Extent extent) const;
  std::uint64_t read_number(const File &file, Extent extent) const;
  void add_edition_2(const File &file, Extent message);
  GribMessage assemble(std::size_t index, bool with_values) const;
  [[noreturn]] void refuse(std::uint64_t offset) const;

  std::string name;
  std::string path;
  std::uint64_t file_size = 0;
  std::vector<Sections> fields;
};
} // namespace bora::internal
