#include "physics/physics.h"

#include <bora/base/errors.h>

#include "fields/block.h"
#include "physics/column_adapter.h"

namespace bora::internal
{
namespace
{
/// The time for which a scheme with this @p interval acts in the @p step from @p time. 0 if it is not due.
double time_due(double interval, double time, double step)
{
  constexpr double round_off = 1e-9;
  const auto begun_before = [&](double limit) { return std::ceil(limit / interval - round_off); };
  return interval > 0 ? interval * (begun_before(time + step) - begun_before(time)) : step;
}

/**
 * The factor on θ that moist heat capacities bring (Bryan and Fritsch 2002). θ is defined with the dry κ,
 * so in moist air d ln θ = (Rm/cpm - κ) d ln p. The pressure rises by cpm/cvm times the @p compression:
 * the heating at fixed density, less the step's expansion.
 */
Pack moist_compression(const Pack &vapour, const Pack &condensate, const Pack &ice, const Pack &compression)
{
  constexpr double kappa = air::gas_constant / air::cp;
  const Pack gas_constant = air::gas_constant + water::gas_constant * vapour;
  const Pack cp = water::moist_cp(vapour, condensate) + (water::cp_ice - water::cp_liquid) * ice;
  return 1. + (gas_constant - kappa * cp) / (cp - gas_constant) * compression;
}

void require_surface_temperature(const std::string &scheme, const AirSetting &setting)
{
  bool is_lacking = false;
  setting.columns.for_each_site([&](const Columns::Site &site) {
    const Pack &temperatures = setting.sites(ColumnSites::surface_temperature, site.node / lanes);
    is_lacking = is_lacking || !(as_numbers(&temperatures)[site.node % lanes] > 0);
  });
  if (setting.columns.space().communicator().max(is_lacking ? 1 : 0) > 0)
    throw InputError(text("The scheme ", scheme, " needs a surface temperature above 0 K, which ",
                          "this case does not give. Remove the scheme from Physics/Schemes."));
}
} // namespace

/// One step's work: the schemes' calls, and the way from their terms back to those of the dynamics.
class Physics::Sweep
{
public:
  Sweep(const Physics &physics, const AirFields &air, AirState &state, double step)
      : physics(physics), air(air), state(state), step(step), block(air),
        start(block.n_levels * Block::n_packs)
  {
  }

  void run(PhysicsChange &change)
  {
    while (block.load_next()) {
      theta = block.read("theta");
      u = block.read("u");
      v = block.read("v");
      for_each_point([&](int p, int k, std::size_t i) {
        const auto [vapour, condensate] = air.table().water(state.tracers, i);
        start[k * Block::n_packs + p] = {Block::pack(theta, k, p), Block::pack(u, k, p), Block::pack(v, k, p),
                                         vapour, condensate};
      });
      for (const BlockPhysics *scheme : physics.schemes) {
        if (const double due = time_due(scheme->interval(), state.time, step); due > 0)
          scheme->advance(block, due);
        scheme->at_every_step(block, step);
      }
      block.store(state);
      convert_back(change);
    }
  }

private:
  /// What the schemes found at a point.
  struct Start
  {
    Pack theta;
    Pack u;
    Pack v;
    Pack vapour;
    Pack condensate;
  };

  template <typename Visit>
  void for_each_point(const Visit &visit) const
  {
    for (int p = 0; p < block.n_own_packs(); ++p)
      for (int k = 0; k < block.n_levels; ++k)
        visit(p, k, (block.first_pack() + p) * block.n_levels + k);
  }

  void convert_back(PhysicsChange &change)
  {
    const AirVariables gain(change.variables);
    const VolumeField *divergence =
        air.setting.has_moist_heat_capacities && air.table().find("divergence") != nullptr
            ? &air["divergence"]
            : nullptr;
    for_each_point([&](int p, int k, std::size_t i) {
      const Start &old = start[k * Block::n_packs + p];
      const auto site = [&](int component) { return air.setting.sites(component, block.first_pack() + p); };
      const Pack du = Block::pack(u, k, p) - old.u;
      const Pack dv = Block::pack(v, k, p) - old.v;
      gain.u[i] = site(ColumnSites::east) * du + site(ColumnSites::north) * dv;
      gain.v[i] = site(ColumnSites::east + 1) * du + site(ColumnSites::north + 1) * dv;
      gain.w[i] = 0.;

      const Pack density_theta = air.setting.reference_theta[i] + AirVariables(state.variables).theta[i];
      // Of θ (1 + vapour/ε). It is exactly 1 where nothing has changed.
      Pack growth = Block::pack(theta, k, p) / old.theta;
      Pack lightening(1.);
      if (air.table().is_moist()) {
        const auto [vapour, condensate] = air.table().water(state.tracers, i);
        if (any((vapour != old.vapour) | (condensate != old.condensate))) {
          growth *= (water::epsilon + vapour) / (water::epsilon + old.vapour);
          lightening = (1. + (old.vapour + old.condensate)) / (1. + (vapour + condensate));
        }
        if (air.setting.has_moist_heat_capacities)
          growth *=
              moist_compression(vapour, condensate, air.table().ice(state.tracers, i),
                                growth - 1. - (divergence != nullptr ? step * (*divergence)[i] : Pack(0.)));
      }
      gain.theta[i] = density_theta * (growth * lightening - 1.);
      gain.exner[i] = any(growth != Pack(1.))
                          ? Block::pack(block.exner, k, p) * (exp(r_over_cv * log(growth)) - 1.)
                          : Pack(0.);
    });
    VolumeField &fallen = state.stored[air.table()["precipitation"].index];
    for (int p = 0; p < block.n_own_packs(); ++p) {
      fallen[block.first_pack() + p] += Block::pack(block.precipitation, 0, p);
      change.net_precipitation[block.first_pack() + p] =
          Block::pack(block.precipitation, 0, p) - Block::pack(block.evaporation, 0, p);
    }
  }

  const Physics &physics;
  const AirFields &air;
  AirState &state;
  double step;
  Block block;
  Array<Start> start;
  BlockView<const double> theta, u, v;
};

Physics::Physics(const PhysicsParameters &parameters, const AirSetting &setting) : setting(setting)
{
  // Schemes of single columns that follow each other share an adapter, which copies each column once.
  ColumnAdapter *adapter = nullptr;
  bool may_have_temperature =
      false; // From an earlier scheme with fields of its own, such as a model of the land.
  for (const auto &[name, scheme] : parameters.acting())
    if (const auto *of_columns = dynamic_cast<const ColumnPhysics *>(scheme)) {
      if (adapter == nullptr) {
        auto made = std::make_unique<ColumnAdapter>(setting.table);
        schemes.push_back(adapter = made.get());
        adapters.push_back(std::move(made));
      }
      adapter->add(name, *of_columns);
      if (of_columns->needs_surface_temperature() && !may_have_temperature)
        require_surface_temperature(name, setting);
    } else {
      schemes.push_back(dynamic_cast<const BlockPhysics *>(scheme));
      adapter = nullptr;
      FieldRegistry own;
      schemes.back()->declare_fields(own);
      may_have_temperature = may_have_temperature || !own.declared().empty();
    }
}

PhysicsChange Physics::advance(AirState &state, double step) const
{
  const AirFields air(setting, state);
  if (setting.has_moist_heat_capacities && air.table().find("divergence") != nullptr)
    air["divergence"];
  air.prepare_required();
  PhysicsChange change{make_air_variables(air.space(), setting.columns.n_levels()), {air.space(), 1}};
  air.space().communicator().fail_together([&] { Sweep(*this, air, state, step).run(change); });
  return change;
}
} // namespace bora::internal
