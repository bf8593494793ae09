#pragma once

#include "output/field_layout.h"

#include <filesystem>
#include <map>
#include <optional>

namespace bora::internal
{
/// Fields on a regular grid in a CF NetCDF file. Readers see a record only once it is whole, and a new file
/// only with its first record.
class FieldFile
{
public:
  /// With @p resume_time, keeps the records up to that time and the global attributes. Another grid or
  /// other variables than before are an InputError.
  FieldFile(std::filesystem::path file_path, FieldLayout file_layout,
            std::optional<double> resume_time = std::nullopt);
  ~FieldFile();
  FieldFile(const FieldFile &) = delete;
  FieldFile &operator=(const FieldFile &) = delete;

  /// Throws the InputError with which resuming would refuse the file, if there is one.
  static void require_match(const std::filesystem::path &path, const FieldLayout &layout);

  /// A coordinate of the file at @p path. Empty if there is none.
  static std::vector<double> coordinate(const std::filesystem::path &path, const std::string &name);

  /// Whether there is a file at @p path whose rows are the centres of @p rows, in a slice.
  static bool has_heights(const std::filesystem::path &path, const GridAxis &rows);

  /// True until the first commit to a new file; a resumed run makes one if the old file is gone.
  bool needs_static_variables() const { return is_draft; }

  /// Writes whole rows of a variable for the coming record, or of a static one. Each variable's rows come in
  /// ascending order, and with levels, those of one level after those of another. NaN becomes the missing
  /// value.
  void write(const std::string &name, unsigned first_row, std::vector<double> values);

  /// Adds the record to the file, once all of its rows are written.
  void commit(double time);

  /// All of a variable in the latest record. Empty if there is none.
  std::vector<double> read_latest(const std::string &name) const
  {
    return n_records > 0 ? read(name, n_records - 1) : std::vector<double>();
  }
  std::vector<double> read(const std::string &name, std::size_t record) const;

private:
  struct Slot
  {
    std::size_t n_rows() const { return row_axis ? sizes[*row_axis] : 1; }

    bool is_static = false;
    std::vector<std::size_t> sizes;      ///< Of one record, along the variable's dimensions.
    std::optional<std::size_t> row_axis; ///< Among these.
    std::size_t rows_written = 0;
  };

  void create();
  void reopen(double resume_time);
  void close();

  std::filesystem::path path;
  FieldLayout layout;
  std::map<std::string, Slot> slots;
  int file = -1;
  std::size_t n_records = 0;
  bool is_draft = false;
  bool record_is_open = false;
};
} // namespace bora::internal
