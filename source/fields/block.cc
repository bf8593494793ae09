#include "fields/block.h"

#include <bora/base/errors.h>
#include <bora/physics/water.h>

#include "numerics/prefetch.h"

namespace bora::internal
{
namespace
{
/// The views that are filled from ColumnSites.
constexpr std::array<std::pair<BlockView<const double> ColumnBlock::*, int>, 6> site_views{
    {{&ColumnBlock::longitude, ColumnSites::longitude},
     {&ColumnBlock::latitude, ColumnSites::latitude},
     {&ColumnBlock::x, ColumnSites::box_x},
     {&ColumnBlock::y, ColumnSites::box_y},
     {&ColumnBlock::spacing, ColumnSites::spacing},
     {&ColumnBlock::land_fraction, ColumnSites::land_fraction}}};

/// The block owns what its views show, also where schemes may only read it.
template <typename Number>
Pack &at(const BlockView<Number> &view, int k, int p)
{
  return const_cast<Pack &>(Block::pack(view, k, p));
}

/// So that the blocks are about equally full.
int packs_in_block(std::size_t n_packs, int most_columns)
{
  const std::size_t most = most_columns / lanes;
  const std::size_t n_blocks = (n_packs + most - 1) / most;
  return n_blocks > 0 ? static_cast<int>((n_packs + n_blocks - 1) / n_blocks) : 1;
}
} // namespace

Block::Block(const AirFields &air, int most_columns)
    : n_packs(packs_in_block(air.columns().n_packs(), most_columns)), air(air)
{
  n_columns = n_packs * lanes;
  n_levels = air.columns().n_levels();
  soil_thickness = air.table().soil_thickness();
  time = air.state.time;
  date = air.date();
  gravity = air.setting.gravity;
  has_moist_heat_capacities = air.setting.has_moist_heat_capacities;
}

void Block::allocate()
{
  memory = std::make_shared<Memory>();
  memory->buffers.resize(air.table().all().size());
  const std::array planes{&longitude, &latitude,      &x,      &y,
                          &spacing,   &land_fraction, &ground, &surface_pressure};
  const std::array changing{&surface_temperature, &precipitation, &evaporation, &heat_flux, &vapour_flux};
  const std::array volumes{&z, &thickness, &density, &exner, &pressure};
  memory->members.resize(n_packs * (planes.size() + changing.size() + volumes.size() * n_levels));
  double *next = as_numbers(memory->members.data());
  const auto place = [&](const auto &views, int size) {
    for (auto *view : views)
      *view = {std::exchange(next, next + size * n_columns), n_columns};
  };
  place(planes, 1);
  place(changing, 1);
  place(volumes, n_levels);
}

bool Block::load_next()
{
  first += std::exchange(has_begun, true) ? n_packs : 0;
  if (first >= air.columns().n_packs())
    return false;
  if (memory.use_count() != 1)
    allocate();
  for (Buffer &buffer : memory->buffers)
    buffer.is_loaded = buffer.is_changed = false;
  load_sites();
  load_air();
  return true;
}

void Block::load_sites()
{
  const ColumnSites &sites = air.setting.sites;
  for (int p = 0; p < n_packs; ++p) {
    for (const auto &[view, component] : site_views)
      at(this->*view, 0, p) = sites(component, source(p));
    at(surface_temperature, 0, p) = sites(ColumnSites::surface_temperature, source(p));
    at(ground, 0, p) = pack_of(air.columns().ground(), source(p));
    at(precipitation, 0, p) = at(evaporation, 0, p) = 0.;
    at(heat_flux, 0, p) = at(vapour_flux, 0, p) = NAN;
  }
}

void Block::load_air()
{
  const AirSetting &setting = air.setting;
  const AirVariables q(air.state.variables);
  const auto packs_of = [&](const char *name) {
    Buffer &buffer = buffer_of(air.table()[name]);
    buffer.is_loaded = true;
    return buffer.packs.data();
  };
  Pack *const theta = packs_of("theta");
  Pack *const u = packs_of("u");
  Pack *const v = packs_of("v");
  const VolumeField *warming = air.pending_warming();
  for (int p = 0; p < n_packs; ++p) {
    const std::size_t c = source(p);
    const auto site = [&](int component) { return setting.sites(component, c); };
    prefetch_ahead(n_levels, q.exner.column(c), q.theta.column(c), q.u.column(c), q.v.column(c));
    for (const VolumeField &tracer : air.state.tracers)
      prefetch_ahead(n_levels, tracer.column(c));
    const std::size_t like = setting.columns.has_mountains() ? c : 0;
    for (int k = 0; k < n_levels; ++k) {
      const std::size_t i = c * n_levels + k;
      const auto [vapour, condensate] = air.table().water(air.state.tracers, i);
      // θ (1 + vapour/ε), which the gas law ties to Π and the dry density.
      const Pack gas_theta =
          (setting.reference_theta.column(like)[k] + q.theta[i]) * (1. + (vapour + condensate));
      const Pack whole_exner = at(exner, k, p) = setting.reference_exner.column(like)[k] + q.exner[i];
      const Pack pressure_over_exner = air::surface_pressure * to_power_cv_over_r(whole_exner);
      at(z, k, p) = setting.columns.height(c, k);
      at(thickness, k, p) = air.vertical().weights[k] * setting.columns.stretch(c, k);
      at(pressure, k, p) = pressure_over_exner * whole_exner;
      at(density, k, p) = pressure_over_exner / (air::gas_constant * gas_theta);
      theta[k * n_packs + p] =
          air.table().is_moist() ? gas_theta / (1. + vapour * (1 / water::epsilon)) : gas_theta;
      if (warming != nullptr)
        theta[k * n_packs + p] *= 1. + (*warming)[i];
      u[k * n_packs + p] = site(ColumnSites::east) * q.u[i] + site(ColumnSites::east + 1) * q.v[i];
      v[k * n_packs + p] = site(ColumnSites::north) * q.u[i] + site(ColumnSites::north + 1) * q.v[i];
    }
    // By the hydrostatic equation, from the lowest level.
    const Pack at_ground =
        pack(exner, 0, p) + gravity * (pack(z, 0, p) - pack(ground, 0, p)) /
                                (air::cp * (setting.reference_theta.column(c)[0] + q.theta.column(c)[0]));
    at(surface_pressure, 0, p) = air::surface_pressure * at_ground * to_power_cv_over_r(at_ground);
  }
}

Block::Buffer &Block::buffer_of(const AirField &field) const
{
  Buffer &buffer = memory->buffers[&field - air.table().all().data()];
  buffer.packs.resize(n_packs * air.table().size_of(field, n_levels));
  return buffer;
}

BlockView<const double> Block::view_of(const AirField &field) const
{
  Buffer &buffer = buffer_of(field);
  double *const values = as_numbers(buffer.packs.data());
  if (field.derive) // Anew each time, as a scheme may have changed what it comes from.
    field.derive(*this, {values, n_columns});
  else if (!std::exchange(buffer.is_loaded, true)) {
    const VolumeField *whole = air.if_ready(field);
    const std::vector<std::string> &required = air.table().required();
    if (field.compute && (whole == nullptr || std::count(required.begin(), required.end(), field.name) == 0))
      throw std::invalid_argument(text("A scheme of Physics/Schemes reads the field ", field.name,
                                       ". Require it in the scheme's function declare_fields()."));
    for (int p = 0; p < n_packs; ++p)
      for (int k = 0; k < whole->n_levels(); ++k)
        buffer.packs[k * n_packs + p] = whole->column(source(p))[k];
  }
  return {values, n_columns};
}

BlockView<double> Block::write(std::string_view name)
{
  const AirField &field = air.table()[name];
  if (!field.is_writable)
    throw std::invalid_argument(
        text("A scheme of Physics/Schemes writes the field ", field.name,
             ". It may change theta, u, v, and the carried and stored fields that it ",
             "declares or requires. Rain goes into ColumnBlock::precipitation."));
  view_of(field);
  Buffer &buffer = buffer_of(field);
  buffer.is_changed = true;
  return {as_numbers(buffer.packs.data()), n_columns};
}

void Block::scatter(BlockView<const double> view, VolumeField &field) const
{
  for (int p = 0; p < n_own_packs(); ++p)
    for (int k = 0; k < field.n_levels(); ++k)
      field.column(first + p)[k] = pack(view, k, p);
}

void Block::store(AirState &state) const
{
  for (const AirField &field : air.table().all()) {
    const bool is_tracer = field.storage == AirField::Storage::tracers;
    if ((is_tracer || field.storage == AirField::Storage::stored) && buffer_of(field).is_changed)
      scatter(view_of(field), (is_tracer ? state.tracers : state.stored)[field.index]);
  }
}
} // namespace bora::internal
