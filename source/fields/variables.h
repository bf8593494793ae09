#pragma once

#include <bora/base/constants.h>

#include "columns/volume_field.h"

namespace bora::internal
{
/// The variables of the atmosphere by name, among VolumeFields or const ones.
template <typename Fields>
struct AirVariables
{
  using Reference = decltype(std::declval<Fields &>().front());

  explicit AirVariables(Fields &q) : exner(q[0]), u(q[1]), v(q[2]), w(q[3]), theta(q[4]) {}

  Reference exner; ///< π', the Exner pressure less the reference's.
  Reference u;     ///< Along the first axis of each cell's frame.
  Reference v;     ///< Along the second.
  Reference w;
  Reference theta; ///< θ', the density potential temperature less the reference's potential temperature.
};

/// What is known of each variable, in their order.
struct StateVariable
{
  const char *name;
  Role role;
  double noise_floor; ///< See Variable.
};

constexpr std::array<StateVariable, 5> state_variables{{{"exner_perturbation", Role::scalar, 1e-8},
                                                        {"u", Role::first_component, 1e-5},
                                                        {"v", Role::second_component, 1e-5},
                                                        {"w", Role::scalar, 1e-5},
                                                        {"theta_perturbation", Role::scalar, 3e-6}}};

/// The variables on @p n_levels levels, with their values unset.
template <typename Real = double>
BasicVolumeFields<Real> make_air_variables(const Space &space, int n_levels)
{
  BasicVolumeFields<Real> q;
  for (const StateVariable &variable : state_variables)
    q.emplace_back(space, n_levels, variable.role);
  return q;
}

/// Sets the variables' @p increments to zero if there are none yet.
template <typename Real>
void provide_increments(BasicVolumeFields<Real> &increments, const Space &space, int n_levels)
{
  if (!increments.empty())
    return;
  increments = make_air_variables<Real>(space, n_levels);
  for (BasicVolumeField<Real> &increment : increments)
    increment.fill(0);
}

constexpr double r_over_cv = air::gas_constant / air::cv;

/// Π^(cv/R), which is the density times θ, but for a constant.
template <typename Number>
Number to_power_cv_over_r(const Number &exner)
{
  using std::sqrt;
  static_assert(air::cv == 2.5 * air::gas_constant);
  return exner * exner * sqrt(exner);
}

/// The gas law.
template <typename Number>
Number density_of(const Number &exner, const Number &density_theta)
{
  return (air::surface_pressure / air::gas_constant) * to_power_cv_over_r(exner) / density_theta;
}
} // namespace bora::internal
