#include "atmosphere/side_forcing.h"

namespace bora::internal
{
template <typename Real>
auto SideForcing<Real>::record(double time) -> const Record &
{
  if (const auto found = records.find(time); found != records.end())
    return found->second;
  using AtOpenSides = typename BasicBackground<Real>::AtOpenSides;
  Record made{converted<Real>(sides.driver().record(time).variables), {}, {}};
  made.tendency = tendency(made.variables);
  const VolumeField open = background.divergence_along_levels(made.variables, AtOpenSides::own_flux);
  const VolumeField closed = background.divergence_along_levels(made.variables, AtOpenSides::nothing);
  made.expansion = background.columns.tabulate([&](std::size_t c, int k, std::size_t i) {
    return r_over_cv * (open[i] - closed[i]) / (background.mass_weight[i] * background.columns.stretch(c, k));
  });
  for (std::size_t i = 0; i < open.size(); ++i)
    AirVariables(made.tendency).exner[i] -=
        (background.exner[i] + AirVariables(made.variables).exner[i]) * made.expansion[i];
  return records[time] = std::move(made);
}

template <typename Real>
template <typename Visit>
void SideForcing<Real>::in_zone(double time, const Visit &visit)
{
  if (!rates)
    rates.emplace(sides.zone().rates());
  while (!records.empty() && !sides.driver().has(records.begin()->first))
    records.erase(records.begin());
  const DriverFields::Mixture mixture = sides.driver().mixture_at(time);
  const Record &earlier = record(mixture.times[0]);
  const Record &later = record(mixture.times[1]);
  const auto mixed = [&, share = Pack(mixture.share)](const auto &read) {
    return read(earlier) + share * (read(later) - read(earlier));
  };
  // The source reaches through the whole cell at a side, which may be wider than the zone.
  const int n_levels = background.columns.n_levels();
  const auto expands = [&](const Record &of, std::size_t c) {
    return std::any_of(of.expansion.column(c), of.expansion.column(c) + n_levels,
                       [](const Pack &value) { return any(value != Pack(0.)); });
  };
  for (std::size_t c = 0; c < background.columns.n_packs(); ++c)
    if (any((*rates)[c] > Pack(0.)) || expands(earlier, c) || expands(later, c))
      visit(c, mixed);
}

template <typename Real>
void SideForcing<Real>::add_source(const VolumeFields &q, double time, double factor, VolumeFields &sum)
{
  const int n_levels = background.columns.n_levels();
  in_zone(time, [&](std::size_t c, const auto &mixed) {
    for (std::size_t i = c * n_levels; i < (c + 1) * n_levels; ++i)
      AirVariables(sum).exner[i] -= factor * (background.exner[i] + AirVariables(q).exner[i]) *
                                    mixed([i](const Record &of) { return of.expansion[i]; });
  });
}

template <typename Real>
void SideForcing<Real>::relax(const VolumeFields &estimate, double time, double weight, VolumeFields &rhs)
{
  const int n_levels = background.columns.n_levels();
  const Pack tau = weight;
  // A driver's w would not fit its wind on this mesh. But a storm's outflow must sink in the zone, and if
  // nothing slowed that, it would do so in a jet along the side, which starts new storms.
  const VolumeField *free = background.problem.is_own_reference() ? nullptr : &AirVariables(rhs).w;
  in_zone(time, [&](std::size_t c, const auto &mixed) {
    const Pack share = RelaxationZone::driver_share((*rates)[c], 2 * weight); // A stage lasts about 2τ.
    for (std::size_t f = 0; f < rhs.size(); ++f)
      for (std::size_t i = c * n_levels; &rhs[f] != free && i < (c + 1) * n_levels; ++i) {
        Pack wanted = mixed([&](const Record &of) { return of.variables[f][i] - tau * of.tendency[f][i]; });
        if (&rhs[f] == &AirVariables(rhs).exner)
          wanted -= tau * (background.exner[i] + estimate[f][i]) *
                    mixed([i](const Record &of) { return of.expansion[i]; });
        rhs[f][i] += share * (wanted - rhs[f][i]);
      }
  });
}

template class SideForcing<double>;
template class SideForcing<float>;
} // namespace bora::internal
