#include "atmosphere/air_checks.h"

#include <bora/base/errors.h>

namespace bora::internal
{
namespace
{
std::array<Pack, AirGuard::n_measures> measures_at(const Background &background,
                                                   const VolumeFields &variables, std::size_t i)
{
  const AirVariables q(variables);
  return AirGuard::measures<Pack>((background.exner[i] + q.exner[i]) * (background.theta[i] + q.theta[i]),
                                  q.u[i] * q.u[i] + q.v[i] * q.v[i] + q.w[i] * q.w[i]);
}

std::vector<double> own_greatest_measures(const Background &background, const VolumeFields &variables)
{
  std::array<Pack, AirGuard::n_measures> greatest = measures_at(background, variables, 0);
  for (std::size_t i = 1; i < background.exner.size(); ++i) {
    const std::array<Pack, AirGuard::n_measures> here = measures_at(background, variables, i);
    for (int m = 0; m < AirGuard::n_measures; ++m)
      greatest[m] = max(greatest[m], here[m]);
  }
  return {largest_lane(greatest[0]), largest_lane(greatest[1]), largest_lane(greatest[2])};
}
} // namespace

std::vector<double> greatest_measures(const Background &background, const VolumeFields &variables)
{
  return background.columns.space().communicator().max(own_greatest_measures(background, variables));
}

void check_air(const Background &background, const FieldTable &table, const AirState &state,
               const std::optional<AirGuard> &guard)
{
  const Columns &columns = background.columns;
  const AirVariables q(state.variables);
  std::vector<std::pair<std::string, const VolumeField *>> fields;
  for (const StateVariable &variable : state_variables)
    fields.emplace_back(variable.name, &state.variables[fields.size()]);
  for (const AirField *field : table.in(AirField::Storage::tracers))
    if (field->index < state.tracers.size()) // They come last into an initial state.
      fields.emplace_back(field->name, &state.tracers[field->index]);
  for (const AirField *field : table.in(AirField::Storage::stored))
    fields.emplace_back(field->name, &state.stored[field->index]);

  // For each field whether it is not finite, and then whether Π or θ is not positive.
  std::vector<double> faults;
  for (const auto &[name, field] : fields) {
    Mask is_finite(true);
    for (std::size_t i = 0; i < field->size(); ++i)
      is_finite = is_finite & (abs((*field)[i]) < Pack(1e300));
    faults.push_back(all(is_finite) ? 0 : 1);
  }
  const std::array<std::tuple<const char *, const VolumeField &, const VolumeField &>, 2> positives{
      {{"the Exner pressure", background.exner, q.exner},
       {"the potential temperature", background.theta, q.theta}}};
  for (const auto &[name, reference, departure] : positives) {
    Mask is_positive(true);
    for (std::size_t i = 0; i < reference.size(); ++i)
      is_positive = is_positive & (departure[i] > -reference[i]);
    faults.push_back(all(is_positive) ? 0 : 1);
  }
  const std::size_t n_faults = faults.size();
  for (const double measure : own_greatest_measures(background, state.variables))
    faults.push_back(measure);
  faults = columns.space().communicator().max(faults);
  const std::vector<double> greatest(faults.begin() + n_faults, faults.end());
  faults.resize(n_faults);

  const std::size_t first = std::find(faults.begin(), faults.end(), 1.) - faults.begin();
  if (first < fields.size()) {
    const VolumeField &field = *fields[first].second;
    const auto size = [&](std::size_t c, int k, std::size_t) {
      return abs(field.column(c)[std::min(k, field.n_levels() - 1)]);
    };
    throw NumericalError(text("the field '", fields[first].first, "' is not finite at ",
                              columns.worst_node(columns.tabulate(size)).second));
  }
  if (first < faults.size()) {
    const auto &[name, reference, departure] = positives[first - fields.size()];
    VolumeField deficit = columns.make_field().fill(0);
    const auto [value, place] = columns.worst_node(deficit.add(-1, reference).add(-1, departure));
    throw NumericalError(text(name, " is ", -value, " at ", place));
  }
  if (guard)
    guard->check(greatest, [&](int measure) {
      const auto value = [&](std::size_t i) { return measures_at(background, state.variables, i)[measure]; };
      return columns.worst_node(tabulate_like(q.theta, value)).second;
    });
}
} // namespace bora::internal
