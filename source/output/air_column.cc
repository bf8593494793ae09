#include "output/air_column.h"

#include <bora/physics/water.h>

#include "output/below_ground.h"

#include <algorithm>
#include <numeric>

namespace bora::internal
{
namespace
{
constexpr double missing = std::numeric_limits<double>::quiet_NaN();
constexpr double cp_over_r = air::cp / air::gas_constant;

double log_pressure_of(double exner)
{
  return std::log(air::surface_pressure) + cp_over_r * std::log(exner);
}

/// Over liquid water, in %.
double relative_humidity_of(double mixing_ratio, double pressure, double temperature)
{
  return 100 * pressure * mixing_ratio / (water::epsilon + mixing_ratio) /
         water::saturation_pressure(temperature);
}

/// The Lagrange polynomials of @p n Gauss nodes at @p x.
std::array<double, max_size> lagrange_values(int n, double x)
{
  const std::vector<double> &nodes = gauss(n).nodes;
  std::array<double, max_size> result{};
  for (int k = 0; k < n; ++k) {
    double numerator = 1;
    double denominator = 1;
    for (int j = 0; j < n; ++j)
      if (j != k) {
        numerator *= x - nodes[j];
        denominator *= nodes[k] - nodes[j];
      }
    result[k] = numerator / denominator;
  }
  return result;
}
} // namespace

Nodal surface_exner(const AirFields &air)
{
  const Nodal ground = air.ground.nodal();
  const VerticalGrid &grid = *air.vertical;
  return tabulate(ground.size(), [&](std::size_t i) {
    const double depth = grid.height(grid.zeta.front(), ground[i]) - ground[i];
    return air.exner.at(i, 0) + air.gravity * depth / (air::cp * air.density_theta.at(i, 0));
  });
}

double pressure_of(double exner)
{
  return air::surface_pressure * std::pow(exner, cp_over_r);
}

AirColumn::AirColumn(const AirFields &air)
    : air(air), grid(*air.vertical),
      to_powers(points_to_powers(gauss(grid.layer_size).nodes)), surface{air.ground.nodal(),
                                                                         surface_exner(air)},
      values(quantity::first_tracer + air.tracers.size())
{
  std::transform(surface[1].begin(), surface[1].end(), surface[1].begin(), log_pressure_of);
  surface[2] = air.precipitation ? air.precipitation->nodal() : Nodal(surface[0].size(), 0.);
  column.resize(profile_start(static_cast<int>(values.size())));
  for (const AirFields::Tracer &tracer : air.tracers)
    if (air.is_moist && tracer.name == "vapour")
      vapour = &tracer.values;
}

std::size_t AirColumn::profile_start(int index) const
{
  const std::size_t place = index - quantity::pressure;
  return surface.size() + place * grid.n_levels();
}

void AirColumn::load(int cell)
{
  const Space &space = air.ground.space();
  const int n = space.size(Kind::pressure, cell);
  // In the order of the quantities.
  std::vector<const VolumeField *> copied{
      &air.theta_perturbation, &air.exner_perturbation, &air.u, &air.v, &air.w, &air.vorticity};
  for (const AirFields::Tracer &tracer : air.tracers)
    copied.push_back(&tracer.values);

  cell_columns.resize(column.size() * n * n);
  greatest_humidity = 0;
  double *next = cell_columns.data();
  for (int q = 0; q < n * n; ++q) {
    const std::size_t node = space.first_node(Kind::pressure, cell) + std::size_t{lanes} * q;
    for (const Nodal &field : surface)
      *next++ = field[node];
    const int n_levels = grid.n_levels();
    for (int k = 0; k < n_levels; ++k) {
      const double log_pressure = log_pressure_of(air.exner.at(node, k));
      const double temperature = air.theta.at(node, k) * air.exner.at(node, k);
      const double humidity =
          vapour == nullptr ? 0
                            : relative_humidity_of(vapour->at(node, k), std::exp(log_pressure), temperature);
      greatest_humidity = std::max(greatest_humidity, humidity);
      next[k] = log_pressure;
      next[n_levels + k] = humidity;
      next[2 * n_levels + k] = temperature;
    }
    next += 3 * n_levels;
    for (const VolumeField *field : copied)
      for (int k = 0; k < grid.n_levels(); ++k)
        *next++ = field->at(node, k);
  }
  loaded_cell = cell;
}

void AirColumn::move_over(const Site &site)
{
  const Space &space = air.ground.space();
  if (site.cell != loaded_cell)
    load(site.cell);
  const int n = space.size(Kind::pressure, site.cell);
  const auto along_x = lagrange_values(n, site.at.x);
  const auto along_y = lagrange_values(n, site.at.y);
  std::fill(column.begin(), column.end(), 0.);
  for (int q = 0; q < n * n; ++q) {
    const double weight = along_x[q % n] * along_y[q / n];
    const double *source = &cell_columns[q * column.size()];
    for_each_index(column.size(), [&, sum = column.data()](std::size_t i) { sum[i] += weight * source[i]; });
  }
  if (space.domain().is_curved())
    turn_wind(site);

  const double ground = values[quantity::ground] = column[0];
  values[quantity::surface_pressure] = std::exp(column[1]);
  values[quantity::precipitation] = std::max(column[2], 0.);
  values[quantity::degree] = n - 1;
  surface_temperature = profile(quantity::temperature)[0] +
                        BelowGround::lapse_rate * (grid.height(grid.zeta.front(), ground) - ground);
  values[quantity::sea_level_pressure] =
      BelowGround{air.gravity, ground, values[quantity::surface_pressure], surface_temperature}
          .sea_level_pressure();
}

void AirColumn::turn_wind(const Site &site)
{
  const Chart &chart = air.ground.space().chart(site.cell);
  const Wind first = from_frame({1, 0}, chart, site.at);
  const Wind second = from_frame({0, 1}, chart, site.at);
  double *u = profile(quantity::u);
  double *v = profile(quantity::v);
  for (int k = 0; k < grid.n_levels(); ++k) {
    const Wind wind{u[k] * first.u + v[k] * second.u, u[k] * first.v + v[k] * second.v};
    u[k] = wind.u;
    v[k] = wind.v;
  }
}

void AirColumn::move_within(int layer, double at)
{
  const int n = grid.layer_size;
  LayerValues weights{};
  for (int k = 0; k < n; ++k)
    weights[k] = horner(to_powers.data() + k, n, at, n);
  const auto interpolated = [&](int index) {
    return std::inner_product(weights.begin(), weights.begin() + n, profile(index) + layer * n, 0.);
  };
  values[quantity::height] =
      grid.height(grid.edges[layer] + grid.half_thickness(layer) * (at + 1), values[quantity::ground]);
  values[quantity::pressure] = std::exp(interpolated(quantity::pressure));
  for (int index = quantity::relative_humidity; index < static_cast<int>(values.size()); ++index)
    values[index] = interpolated(index);
  double *tracer_value = values.data() + quantity::first_tracer;
  for (const AirFields::Tracer &tracer : air.tracers) {
    *tracer_value = std::clamp(*tracer_value, tracer.lowest, tracer.highest);
    ++tracer_value;
  }
  values[quantity::relative_humidity] =
      std::clamp(values[quantity::relative_humidity], 0., greatest_humidity);
}

void AirColumn::leave_air()
{
  std::fill(values.begin() + quantity::height, values.end(), missing);
}

void AirColumn::move_to_zeta(double zeta)
{
  const auto above = std::upper_bound(grid.edges.begin() + 1, grid.edges.end() - 1, zeta);
  const auto layer = static_cast<int>(above - grid.edges.begin() - 1);
  move_within(layer, (zeta - grid.edges[layer]) / grid.half_thickness(layer) - 1);
}

void AirColumn::move_to_height(double z)
{
  const double round_off = 1e-9 * grid.lid();
  if (z < values[quantity::ground] - round_off || z > grid.lid() + round_off)
    leave_air();
  else
    move_to_zeta(grid.zeta_at(z, values[quantity::ground]));
}

AirColumn::LayerValues AirColumn::log_pressure_powers(int layer) const
{
  const int n = grid.layer_size;
  const double *levels = &column[profile_start(quantity::pressure)] + layer * n;
  LayerValues powers{};
  for (int j = 0; j < n; ++j)
    powers[j] = std::inner_product(levels, levels + n, to_powers.data() + j * n, 0.);
  return powers;
}

void AirColumn::move_to_pressure(double pressure)
{
  const int n = grid.layer_size;
  const double wanted = std::log(pressure);
  const double *levels = profile(quantity::pressure);
  int layer = 0;
  while (layer + 1 < grid.n_layers() && levels[(layer + 1) * n] > wanted)
    ++layer;
  LayerValues powers = log_pressure_powers(layer);
  const bool is_higher = horner(powers.data(), n, 1.) > wanted;
  if (pressure > values[quantity::surface_pressure] * (1 + 1e-12) ||
      (is_higher && layer + 1 == grid.n_layers())) {
    leave_air();
    return;
  }
  if (is_higher)
    powers = log_pressure_powers(++layer);

  // Newton's rule. A pressure within the small jump between two layers lies just outside the upper one.
  double at = 0;
  for (int iteration = 0; iteration < 20; ++iteration) {
    const double change = (wanted - horner(powers.data(), n, at)) / horner_slope(powers.data(), n, at);
    at = std::clamp(at + change, -1.1, 1.);
    if (std::abs(change) < 1e-6)
      break;
  }
  move_within(layer, at);
}

void AirColumn::extrapolate_to_pressure(double pressure)
{
  if (pressure <= values[quantity::surface_pressure]) {
    move_to_pressure(pressure);
    return;
  }
  move_to_lowest_level();
  const BelowGround below{air.gravity, values[quantity::ground], values[quantity::surface_pressure],
                          surface_temperature};
  values[quantity::pressure] = pressure;
  values[quantity::height] = below.height_at(pressure);
  values[quantity::temperature] = below.temperature_at(pressure);
}
} // namespace bora::internal
