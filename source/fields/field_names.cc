#include "fields/field_names.h"

#include "text/spelling.h"

namespace bora::internal
{
std::string tracer_name_fault(const std::string &name)
{
  // CF 1.8, section 2.3, which also advises against names that differ only in case.
  const std::string lower = lower_case(name);
  if (lower.empty() || lower.front() < 'a' || lower.front() > 'z')
    return "must begin with a letter from A to Z";
  if (lower.find_first_not_of("abcdefghijklmnopqrstuvwxyz0123456789_") != std::string::npos)
    return "may hold only the letters A to Z, digits and underscores";
  if (lower.size() > 128)
    return "must not be longer than 128 characters";

  if (is_among(lower_case(name),
               "time lat lon x z orography degree depth surface_height u v w vorticity divergence "
               "theta_perturbation exner_perturbation h theta velocity rank density"))
    return "is taken by one of Bora's own variables";
  return {};
}

bool is_taken_by_results(const std::string &name)
{
  return is_among(lower_case(name),
                  "y plev precipitation_flux surface_u surface_v surface_temperature share_above_ground "
                  "samples time_bounds bounds eddy_wind_variance eddy_momentum_flux eddy_heat_flux "
                  "eddy_temperature_variance");
}
} // namespace bora::internal
