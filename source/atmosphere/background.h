#pragma once

#include "atmosphere/background_fields.h"
#include "columns/lasting_samples.h"

namespace bora::internal
{
/// The background in double precision, which samples itself and the case.
struct Background : BasicBackground<double>
{
  /// The factor θρ/θ of the case's air at a place, a height and a time.
  using DensityFactor = std::function<double(const Location &, double z, double time)>;

  /// Collective.
  Background(const Columns &columns, const AtmosphereParameters &parameters, const Planet &planet,
             const AtmosphereProblem &problem, DensityFactor density_factor);

  /// Follows a change of the space, after the columns have. Collective.
  void reinit();

  /// The model's variables for a case's `air(location, z)`, with its water at a @p time. Collective.
  VolumeFields sample(const std::function<AirValues(const Location &, double z)> &air,
                      const Columns::CellChoice &cells = {}, double time = 0) const;

  const Columns &columns;
  const DensityFactor density_factor;

private:
  void sample_reference();

  LastingSamples sponges;
  LastingSamples of_case;
};
} // namespace bora::internal
