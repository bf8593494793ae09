#pragma once

#include "equations/dynamics.h"
#include "process/timings.h"
#include "time_stepping/scheme.h"
#include "time_stepping/time_parameters.h"
#include "transport/advection.h"

#include <algorithm>
#include <cmath>
#include <memory>

namespace bora::internal
{
/**
 * TR-BDF2 along trajectories, for any equations Dq/Dt = f(q) + s(q, t) (sections 3 to 6 of the paper). A step
 * is
 *
 *     q*   - τ f(q*)   = E₁[qⁿ + τ f(qⁿ)]                the trapezoidal rule, from tⁿ to t* = tⁿ + 2γΔt,
 *     qⁿ⁺¹ - τ f(qⁿ⁺¹) = E₂[β q* + (1 - β) E₁[qⁿ]]       BDF2, from t* to tⁿ⁺¹,
 *
 * with τ = γΔt. E₁ and E₂ carry a field along the trajectories of the two stages. The paper writes
 * q^(n+2γ) for q*, γ₂ for the second stage's γ, and γ₃ for β. Crank-Nicolson is the first stage alone, over
 * the whole step.
 *
 * Each stage draws a line in time through the two latest states. It gives the trajectories their wind, and an
 * estimate q̃ of the stage's result. The sources s go wherever f does, but with q̃ for the unknown. An *outer
 * iteration* repeats the stage, with the line through its start and its latest result.
 */
template <typename FieldType>
class SemiLagrangian : public BasicScheme<FieldType>
{
public:
  using Variables = std::vector<FieldType>;
  using State = BasicState<FieldType>;
  using Step = BasicStep<FieldType>;

  /// With @p frozen_wind, each stage has the wind of its middle throughout, as in the paper. Without a @p
  /// coupling the tracers are passive.
  SemiLagrangian(Dynamics<FieldType> &equations, std::unique_ptr<const Advection<FieldType>> advection,
                 const TimeParameters &parameters, bool frozen_wind, Timings &timings,
                 TracerCoupling<FieldType> *coupling = nullptr)
      : equations(equations), advection(std::move(advection)), parameters(parameters),
        frozen_wind(frozen_wind), timings(timings), coupling(coupling)
  {
  }

  Step advance(const State &state, double length) override { return advance(state, length, {}); }

  /// A step during which each parcel also gains the @p increments Δq, at a constant rate. They may be empty.
  Step advance(const State &state, double length, const Variables &increments)
  {
    step_start = state.time;
    const auto n_steps = state.memory.find("steps");
    is_reversed = n_steps != state.memory.end() && std::fmod(n_steps->second, 2) == 1;
    return parameters.method == TimeParameters::Method::tr_bdf2 ? tr_bdf2(state, length, increments)
                                                                : crank_nicolson(state, length, increments);
  }

private:
  /// With this γ both stages have the same implicit weight, and the scheme is L-stable.
  static constexpr double gamma = 1 - 0.70710678118654752440;
  static constexpr double beta = (1 - gamma) / (2 * gamma);

  using Groups = std::vector<const Variables *>;
  using Motion = typename Advection<FieldType>::Motion;
  using MovedVariable = typename Advection<FieldType>::MovedVariable;

  /// The variables at one time, and their wind.
  struct TimeLevel
  {
    double time;
    const Variables *q;
    Variables wind;
    std::optional<MovedVariable> moved; ///< Stands in for one of q in an extrapolation.
  };

  /// The outcome of q - τ f(q) = E[r].
  struct Stage
  {
    BasicSolution<FieldType> q;
    Variables rhs;                  ///< E[r], if the error is estimated.
    Variables estimate;             ///< q̃
    std::vector<Variables> carried; ///< E[x] for each group x of fields that went along, the tracers first.
    Variables layering_shift;       ///< L - E[L], for the equations' layering L.
    std::optional<MovedVariable> moved;
    int n_solves = 1;
  };

  Step tr_bdf2(const State &state, double length, const Variables &increments)
  {
    const double t_star = state.time + 2 * gamma * length;
    const double t_end = state.time + length;
    const double tau = gamma * length;
    TimeLevel start = time_level(state.time, state.variables);

    // Stage 1:  q* - τ f(q*) = E₁[qⁿ + τ f(qⁿ) + 2γ Δq].
    // It carries qⁿ too, so that stage 2 needs only its own trajectories. With it goes that stage's γ Δq.
    const Variables with_increments =
        increments.empty() ? Variables() : combine(1, state.variables, gamma / (1 - beta), increments);
    Stage first =
        trapezoidal_stage(state, start, 2 * gamma * length, increments, 2 * gamma,
                          {&state.tracers, increments.empty() ? &state.variables : &with_increments});
    const Variables &q_star = first.q.variables;
    Variables &q_old = first.carried[1]; // E₁[qⁿ]
    restore_layering(first, q_old);
    const Variables early_part =
        parameters.needs_error_estimate() ? early_divided_difference(first, increments) : Variables();
    equations.add_stabilization(q_star, first.estimate, parameters.off_centring * 2 * gamma * length, q_old);

    // Stage 2:  qⁿ⁺¹ - τ f(qⁿ⁺¹) = E₂[β q* + (1 - β) E₁[qⁿ]].
    Variables bdf2_sum = combine(1 - beta, std::move(q_old), beta, q_star);
    add_adjustment(-beta, bdf2_sum);
    for (Variables *spent : {&first.rhs, &first.estimate})
      spent->clear();
    start.moved = std::move(first.moved);
    is_reversed = !is_reversed;
    Stage second = iterated_stage(start, time_level(t_star, q_star), t_end, tau,
                                  {&bdf2_sum, &first.carried[0], &early_part}, parameters.outer_iterations);

    Variables error = parameters.needs_error_estimate() ? local_error(second, t_end, tau) : Variables();
    return {{t_end, std::move(second.q.variables), std::move(second.carried[0]),
             history_of(std::move(first.q.variables), second), t_end - t_star, state.memory},
            {first.q.iterations, second.q.iterations},
            first.n_solves + second.n_solves,
            std::move(error)};
  }

  /// qⁿ⁺¹ - θΔt f(qⁿ⁺¹) = E[qⁿ + (1 - θ)Δt f(qⁿ) + Δq].
  Step crank_nicolson(const State &state, double length, const Variables &increments)
  {
    Stage stage = trapezoidal_stage(state, time_level(state.time, state.variables), length, increments, 1,
                                    {&state.tracers});
    return {{state.time + length, std::move(stage.q.variables), std::move(stage.carried[0]),
             history_of(state.variables, stage), length, state.memory},
            {stage.q.iterations, 0},
            stage.n_solves,
            {}};
  }

  /// q - θh f(q) = E[qⁿ + (1 - θ)h f(qⁿ) + fraction × Δq], over the @p length h. θ = ½ unless off-centred.
  Stage trapezoidal_stage(const State &state, const TimeLevel &start, double length,
                          const Variables &increments, double fraction, Groups also_carried)
  {
    const double tau = parameters.off_centring * length;
    const double end = state.time + length;
    Variables explicit_part;
    {
      const Timings::Scope scope(timings, "pointwise terms");
      equations.begin_step(state.variables, tau);
      explicit_part = equations.forward_step(state.variables, length - tau);
      equations.add_sources(state.variables, state.time, length - tau, explicit_part);
      if (coupling != nullptr)
        coupling->add_sources(state.variables, state.tracers, length - tau, explicit_part);
      for (std::size_t f = 0; f < increments.size(); ++f)
        explicit_part[f].add(fraction, increments[f]);
    }
    also_carried.insert(also_carried.begin(), &explicit_part);
    // With no past to extrapolate from, a trial stage gives the slope.
    if (state.history.empty())
      return iterated_stage(start, start, end, tau, also_carried, std::max(parameters.outer_iterations, 1));
    return iterated_stage(time_level(state.time - state.lag, state.history), start, end, tau, also_carried,
                          parameters.outer_iterations);
  }

  /// The stage from the @p start to the time @p end, after @p n_trials trials that carry only the groups
  /// which the solve needs.
  Stage iterated_stage(const TimeLevel &past, const TimeLevel &start, double end, double tau,
                       const Groups &groups, int n_trials)
  {
    const Groups needed(groups.begin(), groups.begin() + (coupling != nullptr ? 2 : 1));
    const auto carried_in = [&](int round) { return round < n_trials ? needed : groups; };
    Stage stage = implicit_stage(start, past, end, tau, carried_in(0));
    for (int round = 1; round <= n_trials; ++round) {
      const BasicSolution<FieldType> trial = std::move(stage.q);
      stage = implicit_stage(start, time_level(end, trial.variables), end, tau, carried_in(round));
      stage.q.iterations += trial.iterations;
    }
    stage.n_solves += n_trials;
    return stage;
  }

  /// q - τ f(q) = E[r] + τ s(q̃), from the @p start to the time @p end. r is the first of the @p groups. The
  /// line in time runs through the start and one @p other level.
  Stage implicit_stage(const TimeLevel &start, const TimeLevel &other, double end, double tau, Groups groups)
  {
    const auto share_of_other = [&](double time) {
      return other.time == start.time ? 0 : (time - start.time) / (other.time - start.time);
    };
    const auto share_in_wind = [&](double time) {
      return share_of_other(frozen_wind ? (start.time + end) / 2 : time);
    };
    const auto wind = [&](double time) {
      return combine(1 - share_in_wind(time), start.wind, share_in_wind(time), other.wind);
    };

    const Timings::Scope scope(timings, "pointwise terms");
    Stage stage;
    const double share = share_of_other(end);
    stage.estimate = combine(1 - share, *start.q, share, *other.q);
    if (other.moved) {
      const auto &[index, field] = *other.moved;
      stage.estimate[index].add(-share, (*other.q)[index]).add(share, field);
    }

    const Variables layering = equations.layering();
    groups.push_back(&layering);
    Motion motion{start.time,
                  end,
                  is_reversed,
                  wind,
                  share_in_wind,
                  *other.q,
                  *start.q,
                  stage.estimate,
                  other.time <= start.time,
                  {}};
    stage.carried = carry(motion, groups);
    stage.moved = std::move(motion.moved);
    stage.layering_shift = combine(1, layering, -1, stage.carried.back());
    Variables rhs = std::move(stage.carried.front());
    stage.carried.erase(stage.carried.begin());
    restore_layering(stage, rhs);
    if (parameters.needs_error_estimate())
      stage.rhs = rhs;

    add_explicit_terms(stage, end, tau, rhs);
    if (coupling != nullptr)
      coupling->adjust({stage.estimate, stage.carried[0], tau, end - step_start}, rhs);
    stage.q = equations.solve(std::move(rhs), stage.estimate, tau);
    return stage;
  }

  void add_explicit_terms(const Stage &stage, double time, double tau, Variables &rhs) const
  {
    equations.add_sources(stage.estimate, time, tau, rhs);
    if (coupling != nullptr)
      coupling->add_sources(stage.estimate, stage.carried[0], tau, rhs);
    equations.relax(stage.estimate, time, tau, rhs);
  }

  void add_adjustment(double factor, Variables &sum) const
  {
    if (coupling != nullptr)
      coupling->add_adjustment(factor, sum);
  }

  // The local error is C Δt³ times the third derivative of q (Hosea and Shampine 1996), which is twice the
  // divided difference f[tⁿ, t*, tⁿ⁺¹] along a trajectory. Each f is what a stage added, over its weight.

  /// τ f(q), of the latest @p stage.
  Variables added_by_tendency(const Stage &stage) const
  {
    Variables added = combine(1, stage.q.variables, -1, stage.rhs);
    add_adjustment(-1, added);
    return added;
  }

  /// The terms of Δt³ f[tⁿ, t*, tⁿ⁺¹] with f(qⁿ) and f(q*). Stage 2 carries them to the step's end.
  Variables early_divided_difference(const Stage &first, const Variables &increments) const
  {
    constexpr double h = 2 * gamma;
    const double theta = parameters.off_centring;
    Variables at_start = combine(1, first.rhs, -1, first.carried[1]);
    const Variables at_stage = added_by_tendency(first);
    for (std::size_t f = 0; f < increments.size(); ++f)
      at_start[f].add(gamma / (1 - beta) - h, increments[f]);
    return combine(1 / (h * h * std::max(1 - theta, 1e-12)), at_start, -1 / (h * h * (1 - h) * theta),
                   at_stage);
  }

  Variables local_error(const Stage &second, double time, double tau)
  {
    constexpr double error_constant = (6 * gamma * gamma - 4 * gamma + 1) / (12 * (1 - gamma));
    const Variables &q = second.q.variables;
    const Variables difference =
        combine(1, second.carried[1], 1 / (gamma * (1 - 2 * gamma)), added_by_tendency(second));
    // The stage's own matrix filters it, so that stiff waves, which the step damps, do not count.
    const Timings::Scope scope(timings, "pointwise terms");
    Variables disturbed = combine(1, second.rhs, 2 * error_constant, difference);
    add_explicit_terms(second, time, tau, disturbed);
    add_adjustment(1, disturbed);
    return combine(1, equations.solve(std::move(disturbed), second.estimate, tau).variables, -1, q);
  }

  TimeLevel time_level(double time, const Variables &q) const { return {time, &q, advection->wind(q), {}}; }

  /// What the next step extrapolates from: the @p start of the last @p stage.
  static Variables history_of(Variables start, Stage &stage)
  {
    if (stage.moved)
      start[stage.moved->index] = std::move(stage.moved->field);
    return start;
  }

  /// Undoes the transport of the equations' layering in some @p carried variables, since f accounts for it.
  static void restore_layering(const Stage &stage, Variables &carried)
  {
    for (std::size_t f = 0; f < stage.layering_shift.size(); ++f)
      carried[f].add(1, stage.layering_shift[f]);
  }

  /// E[x] for each group x, along one set of trajectories.
  std::vector<Variables> carry(Motion &motion, const Groups &groups) const
  {
    std::vector<const FieldType *> fields;
    for (const Variables *group : groups)
      for (const FieldType &field : *group)
        fields.push_back(&field);
    Variables all = advection->carry(motion, fields);

    std::vector<Variables> carried;
    auto next = std::make_move_iterator(all.begin());
    for (const Variables *group : groups) {
      carried.emplace_back(next, next + group->size());
      next += group->size();
    }
    return carried;
  }

  Dynamics<FieldType> &equations;
  std::unique_ptr<const Advection<FieldType>> advection;
  TimeParameters parameters;
  bool frozen_wind;
  Timings &timings;
  TracerCoupling<FieldType> *coupling;
  double step_start = 0;
  bool is_reversed = false; ///< For the current stage's Motion.
};
} // namespace bora::internal
