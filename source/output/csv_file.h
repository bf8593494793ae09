#pragma once

#include "files/open_file.h"

#include <optional>
#include <vector>

namespace bora::internal
{
/// A table of numbers that grows by whole rows. The first column is the time.
class CsvFile
{
public:
  /// With @p resume_time, keeps the rows up to that time; other columns than before are an InputError.
  CsvFile(const std::filesystem::path &path, const std::vector<std::string> &columns,
          std::optional<double> resume_time = std::nullopt);

  /// Throws InputError if the file exists and has other columns.
  static void require_columns(const std::filesystem::path &path, const std::vector<std::string> &columns);

  void add_row(const std::vector<double> &values);

  /// Forces the rows to the disk. Call it before a checkpoint, which must not be ahead of the table.
  void sync() const { file.sync(); }

private:
  void append(const std::string &line);

  OpenFile file;
  std::size_t n_columns;
  std::uint64_t length = 0;
};
} // namespace bora::internal
