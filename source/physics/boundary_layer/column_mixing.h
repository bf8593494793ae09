#pragma once

#include "physics/boundary_layer/eddies.h"
#include "physics/boundary_layer/skin.h"
#include "physics/implicit_mixing.h"

namespace bora::internal
{
/// One backward step of the eddies' mixing in a column, which leaves the ground's fluxes open until they are
/// known.
class ColumnMixing
{
public:
  /// The @p air must outlive it. The ground's stress is the @p drag (kg/(m² s)) times the lowest wind.
  ColumnMixing(const ColumnAir &air, const Eddies &eddies, double drag, double step);

  AirResponse response(double surface_pressure) const;

  /// Sets the temperature, the vapour and the wind of the @p result, for these fluxes from the ground, in
  /// W/m² and kg/(m² s). The kinetic energy that is lost becomes heat.
  void finish(double heat_flux, double evaporation, ColumnAir &result) const;

  /// For what the ground neither gives nor takes.
  Profile mixed(Profile values) const { return of_scalars.mixed(std::move(values)); }

private:
  const ColumnAir &air;
  Profile wind_conductances;
  ImplicitMixing of_scalars;
  Profile energy, vapour; ///< After the step, if the ground gave nothing.
  Profile unit_gain;      ///< Of a scalar, for each unit of its flux from the ground.
};
} // namespace bora::internal
