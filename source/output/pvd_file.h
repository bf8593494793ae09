#pragma once

#include <filesystem>
#include <optional>
#include <string>
#include <vector>

namespace bora::internal
{
/// ParaView's list of the files of a time series.
class PvdFile
{
public:
  /// With @p resume_time, keeps the entries up to that time.
  explicit PvdFile(std::filesystem::path file, std::optional<double> resume_time = std::nullopt);

  /// Call it once @p relative_name and its pieces are whole.
  void add(double time, const std::string &relative_name);

  /// The number of entries, which is the index of the next.
  unsigned size() const { return static_cast<unsigned>(entries.size()); }

private:
  void write() const;

  std::filesystem::path path;
  std::vector<std::pair<double, std::string>> entries;
};
} // namespace bora::internal
