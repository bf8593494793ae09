#include "atmosphere/air_advection.h"

namespace bora::internal
{
AirAdvection::Wind AirAdvection::wind(const VolumeFields &variables) const
{
  const Timings::Scope scope(timings, "trajectories");
  const Columns &columns = background.columns;
  VolumeField rate(columns.space(), columns.n_levels() + 1);
  Array<Pack> values(columns.n_levels());
  for (std::size_t c = 0; c < columns.n_packs(); ++c) {
    background.flux_through_levels(variables, c, values.data());
    columns.fit_flux(values.data(), rate.column(c), nullptr, nullptr);
    for (int k = 0; k < rate.n_levels(); ++k)
      rate.column(c)[k] *= background.flux_to_rate.column(c)[k];
  }
  Wind result;
  result.push_back(AirVariables(variables).u);
  result.push_back(AirVariables(variables).v);
  result.push_back(std::move(rate));
  return result;
}
} // namespace bora::internal
