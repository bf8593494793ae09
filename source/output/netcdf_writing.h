#pragma once

#include <filesystem>

namespace bora::internal
{
/// Throws unless the @p status of a call that writes to @p path is success.
void check_writing(int status, const std::filesystem::path &path);

/// Starts the draft of a file, to which records can be appended safely. Returns its id. The caller holds a
/// NetcdfLock for this function and the next.
int create_appendable_draft(const std::filesystem::path &path);
void end_definitions(int file, const std::filesystem::path &path);

/// Opens such a file for more records.
int open_appendable(const std::filesystem::path &path);

/**
 * A copy of an appendable file that is compressed without loss, or the reverse. It is a draft beside the
 * original, which it replaces when it is published.
 *
 * Compression needs the format HDF5, in which a crash can ruin all records, and whose readers lock out a
 * writer. So only a finished file is in that format.
 */
class NetcdfCopy
{
public:
  NetcdfCopy(std::filesystem::path original, bool compresses);
  ~NetcdfCopy();
  NetcdfCopy(const NetcdfCopy &) = delete;
  NetcdfCopy &operator=(const NetcdfCopy &) = delete;

  /// Copies what the original has gained. Returns false, and does nothing, if there is no room to compress.
  bool catch_up();

  /// Catches up, and takes the original's place if it could.
  bool publish();

  /// Removes the draft. A later catch_up() begins anew.
  void abandon();

private:
  void define(int source);
  void copy_variable(int source, int id, std::size_t end_record);

  std::filesystem::path path;
  bool compresses;
  int file = -1;
  std::size_t n_records = 0;
};
} // namespace bora::internal
