#pragma once

#include <bora/physics/condensing.h>

#include "atmosphere/background_fields.h"
#include "equations/dynamics.h"
#include "fields/air_fields.h"

namespace bora::internal
{
/**
 * What water does to θρ and π' within the stages of a step.
 *
 * The adjustment is the heat of the vapour that will have condensed by a stage's end. It changes no tracer:
 * the Condensing scheme does that when the step is over, from air that has given the heat back.
 *
 * The source comes from the water's heat capacity (Bryan and Fritsch 2002). θ is defined with the dry κ, so
 * in moist air d ln θ = k d ln Π, with k = Rm/(κ cpm) - 1. The parcel's pressure is taken to change by its
 * ascent alone; the rest is worth some thousandths of a kelvin, and would return with the pressure.
 */
template <typename Real>
class LatentHeat : public TracerCoupling<BasicVolumeField<Real>>
{
public:
  using Pack = PackOf<Real>;
  using Field = BasicVolumeField<Real>;
  using Fields = BasicVolumeFields<Real>;
  using StageEnd = typename TracerCoupling<Field>::StageEnd;

  /// The @p scheme may be null.
  LatentHeat(const BasicBackground<Real> &background, const AirSetting &setting, const Condensing *scheme)
      : background(background), setting(setting), scheme(scheme)
  {
  }

  void add_sources(const Fields &variables, const Fields &tracers, double factor, Fields &sum) const override;
  void adjust(const StageEnd &end, Fields &rhs) override;
  void add_adjustment(double factor, Fields &sum) const override;

  /// The part of θρ that the latest stage has foreseen, and that the scheme must still provide.
  Field take_foreseen_theta() { return std::move(foreseen); }

private:
  /// k, at pack @p i of the @p tracers.
  Pack exponent(const Fields &tracers, std::size_t i) const;

  const BasicBackground<Real> &background;
  const AirSetting &setting;
  const Condensing *scheme;
  Field foreseen;
  Field theta_gain;
  Field exner_gain;
};
} // namespace bora::internal
