#include "output/field_layout.h"

#include <algorithm>

namespace bora::internal
{
std::string tracer_name_fault(const std::string &name)
{
  // CF 1.8, section 2.3, which also advises against names that differ only in case.
  std::string lower = name;
  for (char &letter : lower)
    if (letter >= 'A' && letter <= 'Z')
      letter = static_cast<char>(letter - 'A' + 'a');
  if (lower.empty() || lower.front() < 'a' || lower.front() > 'z')
    return "must begin with a letter from A to Z";
  if (lower.find_first_not_of("abcdefghijklmnopqrstuvwxyz0123456789_") != std::string::npos)
    return "may hold only the letters A to Z, digits and underscores";
  if (lower.size() > 128)
    return "must not be longer than 128 characters";

  const auto taken = {"time",
                      "lat",
                      "lon",
                      "x",
                      "z",
                      "orography",
                      "degree",
                      "depth",
                      "surface_height",
                      "u",
                      "v",
                      "w",
                      "vorticity",
                      "divergence",
                      "theta_perturbation",
                      "exner_perturbation",
                      "h",
                      "theta",
                      "velocity",
                      "rank",
                      "density"};
  if (std::find(taken.begin(), taken.end(), lower) != taken.end())
    return "is taken by one of Bora's own variables";
  return {};
}
} // namespace bora::internal
