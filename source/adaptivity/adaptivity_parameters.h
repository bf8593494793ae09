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
