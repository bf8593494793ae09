#include "physics/boundary_layer/column_mixing.h"

namespace bora::internal
{
namespace
{
Profile conductances(const ColumnAir &air, const Profile &diffusivity, double at_ground, double step)
{
  Profile values{step * at_ground};
  values.reserve(air.n);
  for (int k = 1; k < air.n; ++k)
    values.push_back(step * (air.density[k - 1] + air.density[k]) / 2 * diffusivity[k] /
                     (air.z[k] - air.z[k - 1]));
  return values;
}
} // namespace

ColumnMixing::ColumnMixing(const ColumnAir &air, const Eddies &eddies, double drag, double step)
    : air(air), wind_conductances(conductances(air, eddies.viscosity, drag, step)),
      of_scalars(air.mass, conductances(air, eddies.diffusivity, 0, step)), energy(air.n),
      vapour(of_scalars.mixed(air.vapour)), unit_gain(air.n)
{
  for (int k = 0; k < air.n; ++k) {
    energy[k] = air.static_energy(k);
    unit_gain[k] = step * ((k == 0 ? 1 : eddies.thermals[k]) - eddies.thermals[k + 1]);
  }
  energy = of_scalars.mixed(std::move(energy));
  unit_gain = of_scalars.spread(std::move(unit_gain));
}

AirResponse ColumnMixing::response(double surface_pressure) const
{
  const double gain = std::max(unit_gain[0], 0.);
  return {surface_pressure, air.density[0], energy[0] / air::cp, vapour[0], gain / air::cp, gain};
}

void ColumnMixing::finish(double heat_flux, double evaporation, ColumnAir &result) const
{
  const ImplicitMixing of_wind(air.mass, wind_conductances);
  result.u = of_wind.mixed(air.u);
  result.v = of_wind.mixed(air.v);
  const auto work = [&](int face) {
    const auto of = [face](const Profile &before, const Profile &after) {
      const double shear = after[face] - (face > 0 ? after[face - 1] : 0);
      return shear * (shear + before[face] - (face > 0 ? before[face - 1] : 0)) / 2;
    };
    return wind_conductances[face] * (of(air.u, result.u) + of(air.v, result.v));
  };
  // Thermals may take more vapour than a level has. What it lacks then comes from the levels above.
  double lacking = 0;
  for (int k = 0; k < air.n; ++k) {
    const double inverse_mass = 1 / air.mass[k];
    result.temperature[k] =
        (energy[k] + heat_flux * unit_gain[k] + work(k) * inverse_mass - air.gravity * air.z[k]) *
        (1 / air::cp);
    result.vapour[k] = vapour[k] + evaporation * unit_gain[k];
    if (lacking > 0 || result.vapour[k] < 0) {
      const double wanted = result.vapour[k] - lacking * inverse_mass;
      result.vapour[k] = std::max(wanted, 0.);
      lacking = (result.vapour[k] - wanted) * air.mass[k];
    }
  }
}
} // namespace bora::internal
