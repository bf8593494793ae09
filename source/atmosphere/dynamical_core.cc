#include "atmosphere/dynamical_core.h"

#include "atmosphere/air_advection.h"
#include "atmosphere/euler.h"
#include "atmosphere/latent_heat.h"
#include "atmosphere/sources.h"
#include "columns/diffusion.h"
#include "fields/frame_position.h"
#include "numerics/subnormals.h"
#include "time_stepping/semi_lagrangian.h"

namespace bora::internal
{
namespace
{
/// A core's work, on fields of one precision.
template <typename Real>
class Stepper
{
public:
  using Field = BasicVolumeField<Real>;
  using Fields = BasicVolumeFields<Real>;

  Stepper(const DynamicalCore::Parts &parts, const BasicBackground<Real> &background,
          typename CompressibleEuler<Real>::Forcing forcing)
      : parts(parts), background(background), columns(background.columns),
        transport(columns, parts.transport, parts.lattice, parts.timings),
        euler(background, parts.forcings.empty() ? nullptr : std::move(forcing), parts.sides, parts.solver,
              parts.timings),
        latent_heat(background, parts.setting, parts.condensing),
        scheme(euler, std::make_unique<AirAdvection<Real>>(background, transport, frame), parts.time,
               parts.transport.wind == TransportParameters::WindInTime::frozen, parts.timings,
               parts.tracers.is_moist() ? &latent_heat : nullptr)
  {
    prepare_mixing();
  }

  void reinit()
  {
    transport.reinit();
    euler.reinit();
    prepare_mixing();
  }

  /// Changes the tracers of a @p state, and adds to the variables' @p increments. The @p original is that
  /// state in double precision.
  void mix(const AirState &original, BasicState<Field> &state, Fields &increments, double length) const
  {
    if (turbulence || diffusion)
      provide_increments(increments, columns.space(), columns.n_levels());
    if (turbulence)
      add_turbulence(Field(parts.tracers.dry_density(parts.background, original)), state, increments, length);
    if (diffusion)
      add_diffusion(state, increments, length);
  }

  BasicStep<Field> advance(const BasicState<Field> &state, const Fields &increments, double length)
  {
    frame = FramePosition(state.memory).wind();
    BasicStep<Field> step = scheme.advance(state, length, increments);
    if (parts.condensing != nullptr)
      step.state.stored.push_back(latent_heat.take_foreseen_theta());
    return step;
  }

private:
  void prepare_mixing()
  {
    const AtmosphereParameters &dynamics = background.parameters;
    if (parts.turbulence != nullptr)
      turbulence.emplace(*parts.turbulence, columns, background.planet.gravity);
    if (dynamics.viscosity > 0 || dynamics.diffusivity > 0)
      diffusion.emplace(columns);
    for (const AirTracers::Tracer &tracer : parts.tracers.list())
      if (dynamics.diffusivity > 0 && is_vapour(tracer))
        undisturbed_vapour = Field(vapour_samples.get(columns.space(), [&](const auto &cells) {
          return VolumeFields{parts.tracers.sample(tracer, 0, cells)};
        })[0]);
  }

  static bool is_vapour(const AirTracers::Tracer &tracer)
  {
    return tracer.is_water && tracer.definition.name == "vapour";
  }

  void add_turbulence(const Field &density, BasicState<Field> &state, Fields &increments, double length) const
  {
    // It sees what the other schemes have done, or it would remove the same instability once more.
    const Timings::Scope scope(parts.timings, "turbulence");
    const AirVariables q(state.variables);
    const AirVariables gain(increments);
    typename Turbulence<Real>::Air air{sum_of(q.u, gain.u), sum_of(q.v, gain.v), sum_of(q.w, gain.w),
                                       sum_of(q.theta, gain.theta)};
    air.theta.add(1, background.theta);
    const auto change = turbulence->advance(air, density, state.tracers, length);
    gain.u.add(1, change.u);
    gain.v.add(1, change.v);
    gain.w.add(1, change.w);
    gain.theta.add(1, change.theta);
    // The air stays where it is, so the pressure follows from the gas law.
    for (std::size_t i = 0; i < gain.exner.size(); ++i)
      gain.exner[i] += r_over_cv * (background.exner[i] + q.exner[i]) * change.theta[i] / air.theta[i];
  }

  void add_diffusion(BasicState<Field> &state, Fields &increments, double length) const
  {
    const Timings::Scope scope(parts.timings, "diffusion");
    const AirVariables q(state.variables);
    const AirVariables still(background.undisturbed);
    const AirVariables gain(increments);
    if (const double amount = background.parameters.viscosity * length; amount > 0) {
      diffusion->add_vector_change(&q.u, &still.u, amount, &gain.u);
      diffusion->add_change(q.w, &still.w, amount, gain.w);
    }
    if (const double amount = background.parameters.diffusivity * length; amount > 0) {
      diffusion->add_change(q.theta, &still.theta, amount, gain.theta);
      for (std::size_t t = 0; t < parts.tracers.list().size(); ++t)
        diffusion->add_change(state.tracers[t],
                              is_vapour(parts.tracers.list()[t]) ? &undisturbed_vapour : nullptr, amount,
                              state.tracers[t]);
    }
  }

  const DynamicalCore::Parts &parts;
  const BasicBackground<Real> &background;
  const BasicColumns<Real> &columns;
  Wind frame;
  ColumnTransport<Real> transport;
  CompressibleEuler<Real> euler;
  LatentHeat<Real> latent_heat;
  SemiLagrangian<Field> scheme;
  std::optional<Turbulence<Real>> turbulence;
  std::optional<Diffusion<Real>> diffusion;
  Field undisturbed_vapour; ///< Which diffusion leaves alone.
  LastingSamples vapour_samples;
};

class DoubleCore : public DynamicalCore
{
public:
  explicit DoubleCore(Parts given)
      : parts(std::move(given)),
        stepper(parts, parts.background,
                [this](const VolumeFields &q, double time, double factor, VolumeFields &sum) {
                  add_forcings(parts.background, parts.forcings, q, time, factor, sum);
                })
  {
  }

  void reinit() override { stepper.reinit(); }

  BasicStep<VolumeField> advance(AirState &state, VolumeFields increments, double length) override
  {
    stepper.mix(state, state, increments, length);
    return stepper.advance(state, increments, length);
  }

private:
  Parts parts;
  Stepper<double> stepper;
};

class SingleCore : public DynamicalCore
{
public:
  explicit SingleCore(Parts given)
      : parts(std::move(given)),
        columns(parts.background.columns.operators(), parts.background.columns.vertical()),
        background(columns, parts.background.parameters, parts.background.planet, parts.background.problem),
        stepper(parts, rounded_background(),
                [this](const Fields &q, double time, double factor, Fields &sum) {
                  VolumeFields exact = converted<double>(sum);
                  add_forcings(parts.background, parts.forcings, converted<double>(q), time, factor, exact);
                  sum = converted<float>(exact);
                })
  {
  }

  void reinit() override
  {
    rounded_background();
    stepper.reinit();
  }

  BasicStep<VolumeField> advance(AirState &state, VolumeFields increments, double length) override
  {
    const SubnormalsAsZero fast;
    const std::vector<double> scales = tracer_scales(state);
    BasicState<BasicVolumeField<float>> rounded{state.time, converted<float>(state.variables),
                                                {},         converted<float>(state.history),
                                                state.lag,  state.memory};
    for (std::size_t t = 0; t < scales.size(); ++t)
      rounded.tracers.emplace_back(state.tracers[t], 1 / scales[t]);
    Fields gains = converted<float>(std::exchange(increments, {}));

    stepper.mix(state, rounded, gains, length);
    if (parts.reports_mixing)
      for (std::size_t t = 0; t < scales.size(); ++t)
        state.tracers[t].add(
            1,
            VolumeField(BasicVolumeField<float>(state.tracers[t], -1 / scales[t]).add(1, rounded.tracers[t]),
                        scales[t]));
    const BasicStep<BasicVolumeField<float>> step = stepper.advance(rounded, gains, length);
    rounded = {};
    gains.clear();

    AirState end{step.state.time,
                 converted<double>(step.state.variables),
                 {},
                 converted<double>(step.state.history),
                 step.state.lag,
                 step.state.memory,
                 converted<double>(step.state.stored)};
    for (std::size_t t = 0; t < scales.size(); ++t)
      end.tracers.emplace_back(step.state.tracers[t], scales[t]);
    return {std::move(end), step.iterations, step.n_solves, converted<double>(step.error)};
  }

private:
  using Fields = BasicVolumeFields<float>;

  const BasicBackground<float> &rounded_background()
  {
    columns.stand_on(parts.background.columns.ground(), parts.background.columns.has_mountains());
    background.copy(parts.background);
    return background;
  }

  /// Powers of two, by which tracers in any units fit into the range of a float.
  std::vector<double> tracer_scales(const AirState &state) const
  {
    std::vector<double> scales(state.tracers.size(), 1);
    for (std::size_t t = 0; t < parts.tracers.list().size(); ++t) {
      const double size = parts.tracers.list()[t].is_water ? 0 : parts.tracers.size_of(t, state);
      scales[t] = std::isnormal(size) ? std::ldexp(1., std::ilogb(size)) : 1;
    }
    return scales;
  }

  Parts parts;
  BasicColumns<float> columns;
  BasicBackground<float> background;
  Stepper<float> stepper;
};
} // namespace

std::unique_ptr<DynamicalCore> DynamicalCore::make(const Parts &parts, Precision precision)
{
  if (precision == Precision::single_precision)
    return std::make_unique<SingleCore>(parts);
  return std::make_unique<DoubleCore>(parts);
}
} // namespace bora::internal
