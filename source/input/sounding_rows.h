#pragma once

#include <optional>
#include <string>
#include <vector>

namespace bora::internal
{
/// The rows of a sounding's file, from the ground up, in SI units. A row may lack any measurement.
struct SoundingRows
{
  struct Row
  {
    int line;
    double height; ///< Above the ground.
    std::optional<double> theta = {};
    std::optional<double> vapour = {}; ///< Its mixing ratio.
    std::optional<double> u = {};
    std::optional<double> v = {};
  };

  /**
   * Reads the decoded @p content of the University of Wyoming's text, page or CSV, or of the `input_sounding`
   * of WRF and CM1. Throws InputError, which begins with the @p name and gives the line.
   */
  SoundingRows(const std::string &content, std::string name);

  /// Without rows so far.
  SoundingRows(std::string name, double surface_pressure)
      : name(std::move(name)), surface_pressure(surface_pressure)
  {
  }

  [[noreturn]] void refuse(int line, const std::string &message) const;

  std::string name;
  double surface_pressure = 0;
  std::vector<Row> rows; ///< At least two. The first is at the ground and has θ, as has the last.
};
} // namespace bora::internal
