#pragma once

#include <bora/base/parameters.h>

namespace bora::internal
{
/// The section `Adaptivity`.
struct AdaptivityParameters
{
  void declare(const ParameterSection &section);

  /// Throws InputError if the settings contradict the pressure's degree.
  void validate(int max_degree) const;

  /// Why the parameter at @p path, if it is of this section, has no effect; or "".
  std::string reason_to_ignore(const std::string &path) const;

  /// Whether the parameter at @p path only tunes the choice of degrees, so that a resumed run may change it.
  static bool is_tuning(const std::string &path)
  {
    return path == "Adaptivity/Tolerance" || path == "Adaptivity/Interval";
  }

  bool is_static = false;
  bool is_dynamic = false;
  double tolerance = 1e-2;
  int min_degree = 1;
  int interval = 8;
  double polar_width = 0;
  std::string cap;
  std::string floor;
};
} // namespace bora::internal
