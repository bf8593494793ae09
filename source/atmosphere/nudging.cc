#include "atmosphere/nudging.h"

#include <bora/base/errors.h>

#include "equations/sponge.h"

namespace bora::internal
{
namespace
{
/// The nudging sets in between these heights above flat ground, in m.
constexpr double lowest_nudged = 1500;
constexpr double fully_nudged = 3000;

/// How many sines along one direction are longer than the wavelength.
int count_waves(const Domain &domain, int direction, double wavelength)
{
  return static_cast<int>(std::min(2 * domain.extent(direction) / wavelength + 1e-6, 1e4));
}
} // namespace

void Nudging::validate(const BoundaryParameters &parameters, const MeshParameters &mesh)
{
  constexpr int most_waves = 16;
  const Domain domain = mesh.domain();
  if (!domain.is_open(0) || !domain.is_open(1))
    throw InputError("Nudging needs four open sides. Open them all, or set Boundary/Nudging time = 0.");
  double shortest = 0;
  for (int d = 0; d < 2; ++d)
    shortest = std::max(shortest, 2 * domain.extent(d) / std::min(most_waves, mesh.cells.at(d)));
  const double longest = 2 * std::min(domain.extent(0), domain.extent(1));
  shortest = std::floor(shortest);
  if (parameters.nudging_wavelength < shortest || parameters.nudging_wavelength > longest)
    throw InputError(text("Boundary/Nudging wavelength = ", parameters.nudging_wavelength,
                          " m does not suit this mesh. Give one from ", std::llround(shortest), " to ",
                          std::llround(std::floor(longest)), " m."));
}

Nudging::Nudging(const BoundaryParameters &parameters, const Columns &columns)
    : columns(columns), time_scale(parameters.nudging_time)
{
  const Domain &domain = columns.space().domain();
  const int along = count_waves(domain, 0, parameters.nudging_wavelength);
  const int count = along * count_waves(domain, 1, parameters.nudging_wavelength);
  waves = analysis = VolumeField(columns.space(), count).fill(0);
  const Nodal &areas = columns.operators().weights(Kind::pressure);
  columns.for_each_site([&](const Columns::Site &site) {
    const Shares at = domain.shares(domain.point_of(site.location));
    // The sines are orthogonal in the shares, in which a region's corners count for more than their area.
    const double stretch = domain.part_of_sphere()
                               ? domain.part_of_sphere()->area_per_share(at) * std::pow(domain.scale(), 2)
                               : domain.area();
    for (int wave = 0; wave < count; ++wave) {
      const std::array<int, 2> numbers{wave % along + 1, wave / along + 1};
      waves.at(site.node, wave) = std::sin(pi * numbers[0] * at[0]) * std::sin(pi * numbers[1] * at[1]);
      analysis.at(site.node, wave) = 4 * areas[site.node] / stretch * waves.at(site.node, wave);
    }
  });
}

std::vector<double> Nudging::amplitudes(const VolumeFields &fields) const
{
  const std::size_t per_field = static_cast<std::size_t>(columns.n_levels()) * waves.n_levels();
  std::vector<ExactSum> own(fields.size() * per_field);
  Array<Pack> in_cells(own.size());
  for (const Space::Batch &batch : columns.space().batches()) {
    std::fill(in_cells.begin(), in_cells.end(), Pack(0.));
    for (std::size_t c = batch.first_pack; c < batch.end_pack(); ++c) {
      Pack *sum = in_cells.data();
      for (const VolumeField &field : fields)
        for (int k = 0; k < columns.n_levels(); ++k)
          for (int wave = 0; wave < waves.n_levels(); ++wave)
            *sum++ += analysis.column(c)[wave] * field.column(c)[k];
    }
    Columns::add_cells(batch, in_cells.data(), own.size(), own.data());
  }
  return sum_over_ranks(columns.space().communicator(), std::move(own));
}

void Nudging::add_increments(const AirState &state, const DriverFields &driver, double length,
                             VolumeFields &increments) const
{
  provide_increments(increments, columns.space(), columns.n_levels());
  const auto [times, later_share] = driver.mixture_at(state.time);
  const AirVariables gain(increments);
  const std::array nudged{&gain.u, &gain.v, &gain.theta};
  VolumeFields misfits;
  for (const VolumeField *field : nudged) {
    const auto f = static_cast<std::size_t>(field - increments.data());
    misfits.push_back(VolumeField(driver.record(times[0]).variables[f])
                          .add(-later_share, driver.record(times[0]).variables[f])
                          .add(later_share, driver.record(times[1]).variables[f])
                          .add(-1, state.variables[f]));
  }

  const std::vector<double> all = amplitudes(misfits);
  const double *amplitude = all.data();
  for (VolumeField *field : nudged)
    for (int k = 0; k < columns.n_levels(); ++k, amplitude += waves.n_levels()) {
      const double strength = 1 - sponge_profile(std::max(columns.vertical().zeta[k] - lowest_nudged, 0.),
                                                 fully_nudged - lowest_nudged);
      const double share = -std::expm1(-strength * length / time_scale);
      for (std::size_t c = 0; c < columns.n_packs(); ++c)
        for (int wave = 0; wave < waves.n_levels(); ++wave)
          field->column(c)[k] += share * amplitude[wave] * waves.column(c)[wave];
    }
}
} // namespace bora::internal
