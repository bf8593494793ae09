#pragma once

#include "fields/air_fields.h"
#include "output/field_layout.h"
#include "parameters/parameter_set.h"

namespace bora::internal
{
/// The part of the section `Output` that only three-dimensional runs use.
struct AirOutputParameters
{
  enum class BelowGround
  {
    extrapolated,
    missing
  };

  void declare(const ParameterSection &section);

  /// The levels of the results, with the @p counts of `Output/Grid`. Throws InputError if a level is not
  /// within the @p initial air. Collective.
  OutputLevels levels(const Parameters &parameters, const std::vector<int> &counts,
                      const AirFields &initial) const;

  /// Whether the results lie on pressure levels, as far as the parameters tell.
  bool is_on_pressures(const Parameters &parameters, const std::vector<int> &counts,
                       const Domain &domain) const;

  /// Warnings of settings that will not be heeded in a run to this @p end (s).
  std::vector<std::string> doubts(const Parameters &parameters, const std::vector<int> &counts,
                                  double end) const;

  bool takes_means() const { return mean_start > 0 || mean_interval > 0; }

  std::string pressure_levels;
  std::string heights;
  BelowGround below_ground = BelowGround::extrapolated;
  double mean_start = 0;
  double mean_interval = 0;
  double exaggeration = 0;
  bool profiles = true;
};
} // namespace bora::internal
