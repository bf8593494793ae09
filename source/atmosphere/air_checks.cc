#include "atmosphere/air_checks.h"

#include <bora/base/errors.h>

namespace bora::internal
{
namespace
{
using Measures = std::array<Pack, AirGuard::n_measures>;

/// Π and θ, in level @p k of the columns of pack @p c.
std::array<Pack, 2> whole_values(const Background &background, const VolumeFields &variables, std::size_t c,
                                 int k)
{
  const AirVariables q(variables);
  return {background.exner.column(background.like(c))[k] + q.exner.column(c)[k],
          background.theta.column(background.like(c))[k] + q.theta.column(c)[k]};
}

Measures measures_at(const std::array<Pack, 2> &whole, const VolumeFields &variables, std::size_t i)
{
  const AirVariables q(variables);
  return AirGuard::measures<Pack>(whole[0] * whole[1], q.u[i] * q.u[i] + q.v[i] * q.v[i] + q.w[i] * q.w[i]);
}

Mask is_moderate(const Pack &value)
{
  return abs(value) < Pack(1e300);
}

/// What one pass over the own variables finds.
struct Survey
{
  Survey(const Background &background, const VolumeFields &variables)
  {
    const AirVariables q(variables);
    const int n_levels = background.columns.n_levels();
    Mask finite(true);
    std::array<Mask, 2> positive{finite, finite};
    Measures largest = measures_at(whole_values(background, variables, 0, 0), variables, 0);
    for (std::size_t c = 0, i = 0; c < background.columns.n_packs(); ++c)
      for (int k = 0; k < n_levels; ++k, ++i) {
        const std::array<Pack, 2> whole = whole_values(background, variables, c, k);
        finite =
            finite & is_moderate(abs(whole[0]) + abs(whole[1]) + abs(q.u[i]) + abs(q.v[i]) + abs(q.w[i]));
        positive = {positive[0] & (whole[0] > Pack(0.)), positive[1] & (whole[1] > Pack(0.))};
        const Measures here = measures_at(whole, variables, i);
        for (int m = 0; m < AirGuard::n_measures; ++m)
          largest[m] = max(largest[m], here[m]);
      }
    is_finite = all(finite);
    is_positive = {all(positive[0]), all(positive[1])};
    for (const Pack &measure : largest)
      greatest.push_back(largest_lane(measure));
  }

  bool is_finite;
  std::array<bool, 2> is_positive{}; ///< Π and θ.
  std::vector<double> greatest;      ///< Of the guard's measures.
};
} // namespace

std::vector<double> greatest_measures(const Background &background, const VolumeFields &variables)
{
  return background.columns.space().communicator().max(Survey(background, variables).greatest);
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
  const Survey survey(background, state.variables);
  std::vector<double> faults(survey.is_finite ? state.variables.size() : 0);
  while (faults.size() < fields.size()) {
    const VolumeField &field = *fields[faults.size()].second;
    Mask is_finite(true);
    for (std::size_t i = 0; i < field.size(); ++i)
      is_finite = is_finite & is_moderate(field[i]);
    faults.push_back(all(is_finite) ? 0 : 1);
  }
  const std::array<std::tuple<const char *, const VolumeField &, const VolumeField &>, 2> positives{
      {{"the Exner pressure", background.exner, q.exner},
       {"the potential temperature", background.theta, q.theta}}};
  for (const bool is_positive : survey.is_positive)
    faults.push_back(is_positive ? 0 : 1);
  const std::size_t n_faults = faults.size();
  faults.insert(faults.end(), survey.greatest.begin(), survey.greatest.end());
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
      const auto value = [&](std::size_t c, int k, std::size_t i) {
        return measures_at(whole_values(background, state.variables, c, k), state.variables, i)[measure];
      };
      return columns.worst_node(columns.tabulate(value)).second;
    });
}
} // namespace bora::internal
