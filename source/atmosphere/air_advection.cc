#include "atmosphere/air_advection.h"

namespace bora::internal
{
template <typename Real>
auto AirAdvection<Real>::carry(Motion &motion, const std::vector<const VolumeField *> &fields) const
    -> VolumeFields
{
  const BasicColumns<Real> &columns = background.columns;
  const double length = motion.end - motion.begin;
  const AirVariables estimate(motion.estimate);
  motion.moved = {static_cast<std::size_t>(&estimate.w - motion.estimate.data()), columns.make_field()};

  Array<Pack> fitted(columns.n_levels());
  Array<Pack> trial_flux(columns.n_levels());
  const auto set_rate = [&](std::size_t c, const Pack *flux, Pack *values, Pack *rate) {
    background.fit_flux(flux, rate, values, nullptr);
    const Pack *factors = background.flux_to_rate.column(background.like(c));
    for (int k = 0, end = columns.n_levels(); k <= end; ++k)
      rate[k] *= factors[k];
  };

  // The riders are the flux through the levels at the start, and that of an extrapolated estimate.
  const auto depart = [&](std::size_t c, Pack *const *riders, Pack *rate) {
    background.flux_through_levels(motion.start, c, riders[0]);
    if (motion.is_extrapolated)
      background.flux_through_levels(motion.estimate, c, riders[1]);
    set_rate(c, riders[0], nullptr, rate);
  };
  const auto arrive = [&](std::size_t c, Pack *const *riders, Pack *rate) {
    if (!motion.is_extrapolated)
      background.flux_through_levels(motion.estimate, c, trial_flux.data());
    set_rate(c, motion.is_extrapolated ? riders[1] : trial_flux.data(), fitted.data(), rate);
    background.vertical_wind(motion.start, c, riders[0], motion.moved->field.column(c));
    background.vertical_wind(motion.estimate, c, fitted.data(), estimate.w.column(c));
  };
  std::array winds{&AirVariables(motion.start).u, &AirVariables(motion.other).u};
  std::array<std::array<VolumeField, 2>, 2> through_frame;
  for (int w = 0; w < 2 && (frame.u != 0 || frame.v != 0); ++w) {
    for (int d = 0; d < 2; ++d)
      through_frame[w][d] = tabulate_like(winds[w][d], [&, own = Pack(d == 0 ? frame.u : frame.v)](
                                                           std::size_t i) { return winds[w][d][i] - own; });
    winds[w] = through_frame[w].data();
  }
  const StageWind<Real> wind{
      winds,
      {motion.share_of_other(motion.begin + length / 4), motion.share_of_other(motion.end - length / 4)},
      length,
      motion.is_reversed};
  return transport.carry({wind, motion.is_extrapolated ? 2 : 1, depart, arrive}, fields);
}

template class AirAdvection<double>;
template class AirAdvection<float>;
} // namespace bora::internal
