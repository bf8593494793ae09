#include "atmosphere/air_editing.h"

#include <bora/base/errors.h>
#include <bora/physics/water.h>

#include "diagnostics/air_figures.h"

namespace bora::internal
{
void replace_field(const AirSetting &setting, const std::string &name, VolumeField values, AirState &state)
{
  const AirField &field = setting.table[name];
  if (field.life == Life::derived)
    throw std::invalid_argument(text("The field ", name,
                                     " follows from others. Set one that is carried or stored, ",
                                     "such as theta, exner_perturbation, u, v, w or a tracer."));
  const Range bounds = field.water != FieldSpec::Water::none ? not_negative : field.bounds;
  if (const Range range = range_at_nodes(values);
      range.lowest < bounds.lowest || range.highest > bounds.highest)
    throw std::invalid_argument(text("The field ", name, " cannot have values from ", range.lowest, " to ",
                                     range.highest, ", which leave its bounds. Clip them."));

  // The dynamics has θρ in place of θ.
  const auto density_factor = [&](std::size_t i) {
    const auto [vapour, condensate] = setting.table.water(state.tracers, i);
    return water::density_factor(vapour, condensate);
  };
  VolumeField &departure = AirVariables(state.variables).theta;
  const VolumeField *warming = AirFields(setting, state).pending_warming();
  switch (field.storage) {
  case AirField::Storage::variables:
    state.variables[field.index] = std::move(values);
    break;
  case AirField::Storage::stored:
    state.stored[field.index] = std::move(values);
    break;
  case AirField::Storage::tracers: {
    const VolumeField old_factor = tabulate_like(departure, density_factor);
    state.tracers[field.index] = std::move(values);
    for (std::size_t i = 0; i < departure.size(); ++i)
      departure[i] += (setting.reference_theta[i] + departure[i]) * (density_factor(i) / old_factor[i] - 1.);
    break;
  }
  case AirField::Storage::none: // θ, or a departure from the case's air.
    values.add(-1, AirFields(setting, state)[name]);
    if (name == "exner_perturbation")
      AirVariables(state.variables).exner.add(1, values);
    else
      for (std::size_t i = 0; i < departure.size(); ++i)
        departure[i] += values[i] * density_factor(i) / (warming != nullptr ? 1. + (*warming)[i] : Pack(1.));
  }
}
} // namespace bora::internal
