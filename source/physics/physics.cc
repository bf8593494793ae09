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

/// (1 + x)^(R/cv) - 1. The series is exact to round-off where it is used.
Pack exner_growth(const Pack &x)
{
  constexpr double r = r_over_cv;
  Pack series(1.);
  for (int n = 5; n > 0; --n)
    series = 1. + (r - n) / (n + 1) * x * series;
  const Mask is_small = abs(x) < Pack(5e-3);
  return all(is_small) ? r * x * series : select(is_small, r * x * series, expm1(r * log1p(x)));
}

int width_for(const std::vector<const BlockPhysics *> &schemes)
{
  const auto is_wide = [](const BlockPhysics *scheme) {
    return dynamic_cast<const WideBlocks *>(scheme) != nullptr;
  };
  return std::any_of(schemes.begin(), schemes.end(), is_wide) ? WideBlocks::width : Block::usual_width;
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
  Sweep(const Chain &chain, Timing timing, const AirFields &air, AirState &state, double step)
      : chain(chain), timing(timing), air(air), state(state), step(step), block(air, width_for(chain)),
        start(block.n_levels * block.n_packs), warming(stored("pending_warming")),
        shown_rain(timing == Timing::spread ? stored("pending_precipitation") : nullptr)
  {
  }

  PhysicsChange run()
  {
    const Columns &columns = air.columns();
    PhysicsChange change{timing == Timing::spread ? make_air_variables(air.space(), columns.n_levels())
                                                  : VolumeFields(),
                         timing == Timing::at_once ? columns.make_field() : VolumeField(),
                         columns.make_field(),
                         {air.space(), 1},
                         {air.space(), 1}};
    air.prepare_required();
    air.space().communicator().fail_together([&] { visit_blocks(change); });
    return change;
  }

private:
  VolumeField *stored(const char *name) const
  {
    const AirField *field = air.table().find_own(name);
    return field != nullptr ? &state.stored[field->index] : nullptr;
  }

  void visit_blocks(PhysicsChange &change)
  {
    while (block.load_next()) {
      theta = block.read("theta");
      u = block.read("u");
      v = block.read("v");
      for_each_point([&](int p, int k, std::size_t i) {
        const auto [vapour, condensate] = air.table().water(state.tracers, i);
        start[k * block.n_packs + p] = {Block::pack(theta, k, p), Block::pack(u, k, p), Block::pack(v, k, p),
                                        vapour, condensate};
      });
      for (int p = 0; shown_rain != nullptr && p < block.n_packs; ++p)
        Block::pack(block.precipitation, 0, p) = Block::pack(block.read("pending_precipitation"), 0, p);
      for (const BlockPhysics *scheme : chain) {
        if (const double due = time_due(scheme->interval(), state.time, step); due > 0 || step == 0)
          scheme->advance(block, due);
        scheme->at_every_step(block, step);
      }
      block.store(state);
      convert_back(change);
      block.scatter(block.density, change.density);
    }
  }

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

  /// By which θ (1 + vapour/ε) and 1/(1 + all water) have grown. They are exactly 1 where nothing has
  /// changed.
  std::array<Pack, 2> factors(int p, int k, std::size_t i) const
  {
    const Start &old = start[k * block.n_packs + p];
    const Pack pending = warming != nullptr ? 1. + (*warming)[i] : Pack(1.);
    const auto [vapour, condensate] = air.table().water(state.tracers, i);
    if (xsimd::all((Block::pack(theta, k, p) == old.theta) & (vapour == old.vapour) &
                   (condensate == old.condensate)))
      return {pending, 1.};
    return {pending * (Block::pack(theta, k, p) * (water::epsilon + vapour) /
                       (old.theta * (water::epsilon + old.vapour))),
            (1. + (old.vapour + old.condensate)) / (1. + (vapour + condensate))};
  }

  void convert_back(PhysicsChange &change)
  {
    const bool is_spread = timing == Timing::spread;
    const AirVariables sum(is_spread ? change.increments : state.variables);
    const auto gain = [&](Pack &of_sum, const Pack &amount) {
      of_sum = is_spread ? amount : of_sum + amount;
    };
    for_each_point([&](int p, int k, std::size_t i) {
      const Start &old = start[k * block.n_packs + p];
      const auto site = [&](int component) { return air.setting.sites(component, block.first_pack() + p); };
      const Pack du = Block::pack(u, k, p) - old.u;
      const Pack dv = Block::pack(v, k, p) - old.v;
      if (is_spread || any((du != Pack(0.)) | (dv != Pack(0.)))) {
        gain(sum.u[i], site(ColumnSites::east) * du + site(ColumnSites::north) * dv);
        gain(sum.v[i], site(ColumnSites::east + 1) * du + site(ColumnSites::north + 1) * dv);
      }

      const auto [growth, lightening] = factors(p, k, i);
      const Pack density_theta = air.setting.reference_theta[i] + AirVariables(state.variables).theta[i];
      if (warming != nullptr)
        (*warming)[i] = timing == Timing::deferred ? growth - 1. : Pack(0.);
      if (timing == Timing::deferred) {
        sum.theta[i] += density_theta * (lightening - 1.);
        return;
      }
      const Pack exner_gain =
          any(growth != Pack(1.)) ? Block::pack(block.exner, k, p) * exner_growth(growth - 1.) : Pack(0.);
      gain(sum.theta[i], density_theta * (growth * lightening - 1.));
      gain(sum.exner[i], exner_gain);
      if (is_spread)
        sum.w[i] = 0.;
      else
        change.exner_gain[i] = exner_gain;
    });
    for (int p = 0; p < block.n_own_packs(); ++p) {
      const std::size_t c = block.first_pack() + p;
      change.precipitation[c] =
          Block::pack(block.precipitation, 0, p) - (shown_rain != nullptr ? (*shown_rain)[c] : Pack(0.));
      change.evaporation[c] = Block::pack(block.evaporation, 0, p);
    }
  }

  const Chain &chain;
  Timing timing;
  const AirFields &air;
  AirState &state;
  double step;
  Block block;
  Array<Start> start;
  VolumeField *warming;
  const VolumeField *shown_rain; ///< What has fallen outside the schemes' turns, for them to see.
  BlockView<const double> theta, u, v;
};

Physics::Physics(const PhysicsParameters &parameters, const AirSetting &setting) : setting(setting)
{
  for (const auto &[name, scheme] : parameters.acting()) {
    FieldRegistry own;
    if (const auto *of_columns = dynamic_cast<const ColumnPhysics *>(scheme); of_columns == nullptr)
      dynamic_cast<const BlockPhysics &>(*scheme).declare_fields(own);
    else if (of_columns->needs_surface_temperature())
      require_surface_temperature(name, setting);
    // A model of the land may give that temperature to the schemes after it.
    if (std::any_of(own.declared().begin(), own.declared().end(),
                    [](const FieldSpec &field) { return field.life != Life::carried; }))
      break;
  }
  for (const Choice choice : {all, condensing, others})
    chains[choice] = make_chain(parameters, choice);
  for (const auto &[name, scheme] : parameters.schemes.chosen<CellPhysics>())
    of_cells.push_back(scheme);
}

void Physics::start(AirState &state) const
{
  const AirFields air(setting, state);
  air.prepare_required();
  air.space().communicator().fail_together([&] {
    for (Block block(air); block.load_next(); block.store(state))
      for (const BlockPhysics *scheme : chains[all])
        scheme->start(block);
  });
  for (const CellPhysics *scheme : of_cells)
    scheme->update(AirFields(setting, state), 0, state.stored);
}

Physics::Chain Physics::make_chain(const PhysicsParameters &parameters, Choice choice)
{
  // Schemes of single columns that follow each other share an adapter, which copies each column once.
  Chain chain;
  ColumnAdapter *adapter = nullptr;
  for (const auto &[name, scheme] : parameters.acting()) {
    if (choice != all && (dynamic_cast<const Condensing *>(scheme) != nullptr) != (choice == condensing))
      continue;
    if (const auto *of_columns = dynamic_cast<const ColumnPhysics *>(scheme)) {
      if (adapter == nullptr) {
        auto made = std::make_unique<ColumnAdapter>(setting.table);
        chain.push_back(adapter = made.get());
        adapters.push_back(std::move(made));
      }
      adapter->add(name, *of_columns);
    } else {
      chain.push_back(dynamic_cast<const BlockPhysics *>(scheme));
      adapter = nullptr;
    }
  }
  return chain;
}

PhysicsChange Physics::advance(Choice choice, Timing timing, AirState &state, double step) const
{
  const AirFields air(setting, state);
  PhysicsChange change = Sweep(chains[choice], timing, air, state, step).run();
  // The first step counts too, as it makes the first clouds.
  const auto ends_interval = [&](double interval) {
    return time_due(interval, state.time + 1e-6 * interval, step) > 0;
  };
  for (const CellPhysics *scheme : of_cells)
    if (timing == Timing::spread && (state.time == 0 || ends_interval(scheme->update_interval())))
      scheme->update(AirFields(setting, state), step, state.stored);
  return change;
}
} // namespace bora::internal
