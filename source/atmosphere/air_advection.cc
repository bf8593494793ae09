#include "atmosphere/air_advection.h"

namespace bora::internal
{
AirAdvection::Wind AirAdvection::wind(const VolumeFields &variables) const
{
  const Timings::Scope scope(timings, "trajectories");
  Wind result;
  result.push_back(AirVariables(variables).u);
  result.push_back(AirVariables(variables).v);
  return result;
}

VolumeField AirAdvection::flux_of(const VolumeFields &variables) const
{
  VolumeField flux = background.columns.make_field();
  for (std::size_t c = 0; c < flux.n_columns(); ++c)
    background.flux_through_levels(variables, c, flux.column(c));
  return flux;
}

VolumeFields AirAdvection::carry(Motion &motion, const std::vector<const VolumeField *> &fields) const
{
  const Timings::Scope scope(timings, "trajectories");
  const Columns &columns = background.columns;
  const double length = motion.end - motion.begin;
  ColumnTransport::Stage stage{motion.wind(motion.begin + length / 4), motion.wind(motion.end - length / 4),
                               length};
  VolumeField &early_rate = stage.early.emplace_back(columns.space(), columns.n_levels() + 1);
  VolumeField &late_rate = stage.late.emplace_back(columns.space(), columns.n_levels() + 1);
  Array<Pack> fitted(columns.n_levels());
  const auto set_rate = [&](std::size_t c, const VolumeField &flux, VolumeField &rate) {
    background.fit_flux(flux.column(c), rate.column(c), fitted.data(), nullptr);
    for (int k = 0; k < rate.n_levels(); ++k)
      rate.column(c)[k] *= background.flux_to_rate.column(c)[k];
  };

  stage.riders.push_back(flux_of(motion.start));
  for (std::size_t c = 0; c < columns.n_packs(); ++c)
    set_rate(c, stage.riders[0], early_rate);
  VolumeField trial_flux;
  (motion.is_extrapolated ? stage.riders.emplace_back() : trial_flux) = flux_of(motion.estimate);
  const VolumeField &late_flux = motion.is_extrapolated ? stage.riders[1] : trial_flux;

  const AirVariables estimate(motion.estimate);
  motion.moved = {static_cast<std::size_t>(&estimate.w - motion.estimate.data()), columns.make_field()};
  stage.arrived = [&](std::size_t c) {
    set_rate(c, late_flux, late_rate);
    background.vertical_wind(motion.start, c, stage.riders[0].column(c), motion.moved->field.column(c));
    background.vertical_wind(motion.estimate, c, fitted.data(), estimate.w.column(c));
  };
  return transport.carry(stage, fields);
}
} // namespace bora::internal
