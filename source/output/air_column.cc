#include "output/air_column.h"

#include "dates_and_units/quantities.h"
#include "fields/below_ground.h"

#include <algorithm>
#include <numeric>

namespace bora::internal
{
namespace
{
constexpr double missing = std::numeric_limits<double>::quiet_NaN();
using Sampling = AirField::Sampling;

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

AirColumn::AirColumn(const AirFields &air, const std::vector<std::string> &names)
    : air(air), grid(air.vertical()), to_powers(points_to_powers(gauss(grid.layer_size).nodes))
{
  for (const char *name : {"orography", "surface_pressure", "z", "pressure", "temperature", "u", "v"})
    add(name);
  for (const std::string &name : names)
    asked.push_back(add(name));
}

std::size_t AirColumn::add(const std::string &name)
{
  const AirField &field = air.table()[name];
  for (std::size_t e = 0; e < entries.size(); ++e)
    if (entries[e].field == &field)
      return e;
  const bool is_interpolated = field.sampling != Sampling::height && field.sampling != Sampling::sea_level;
  const std::size_t size = air.table().size_of(field, grid.n_levels());
  entries.push_back(
      {&field, is_interpolated ? &air[name] : nullptr, air.bounds(field), column.size(), values.size()});
  column.resize(column.size() + (is_interpolated ? size : 0));
  values.resize(values.size() + (field.where == Where::soil ? size : 1));
  return entries.size() - 1;
}

void AirColumn::load(int cell)
{
  const Space &space = air.space();
  const int n = space.size(Kind::pressure, cell);
  cell_columns.resize(column.size() * n * n);
  for (Entry &entry : entries) {
    const Sampling sampling = entry.field->sampling;
    double peak = entry.bounds.lowest;
    for (int q = 0; entry.nodes != nullptr && q < n * n; ++q)
      for (int k = 0; k < entry.nodes->n_levels(); ++k) {
        const double value =
            entry.nodes->at(space.first_node(Kind::pressure, cell) + std::size_t{lanes} * q, k);
        cell_columns[q * column.size() + entry.start + k] =
            sampling == Sampling::logarithmic ? std::log(value) : value;
        peak = std::max(peak, value);
      }
    if (sampling == Sampling::below_peak)
      entry.bounds.highest = peak;
  }
  loaded_cell = cell;
}

void AirColumn::set_value(const Entry &entry, std::size_t layer, double interpolated)
{
  values[entry.first_value + layer] =
      entry.field->sampling == Sampling::logarithmic
          ? std::exp(interpolated)
          : std::clamp(interpolated, entry.bounds.lowest, entry.bounds.highest);
}

void AirColumn::set_heights(double z)
{
  for (const Entry &entry : entries)
    if (entry.field->sampling == Sampling::height)
      values[entry.first_value] = entry.field->name == "z" ? z : z * air.setting.gravity / standard_gravity;
}

void AirColumn::move_over(const Site &site)
{
  if (site.cell != loaded_cell)
    load(site.cell);
  const int n = air.space().size(Kind::pressure, site.cell);
  const auto along_x = lagrange_values(n, site.at.x);
  const auto along_y = lagrange_values(n, site.at.y);
  std::fill(column.begin(), column.end(), 0.);
  for (int q = 0; q < n * n; ++q) {
    const double weight = along_x[q % n] * along_y[q / n];
    const double *source = &cell_columns[q * column.size()];
    for_each_index(column.size(), [&, sum = column.data()](std::size_t i) { sum[i] += weight * source[i]; });
  }
  if (air.space().domain().is_curved())
    turn_wind(site);

  for (const Entry &entry : entries) {
    if (entry.field->is_category) {
      const int nearest = nearest_node(n, site.at.y) * n + nearest_node(n, site.at.x);
      std::copy_n(&cell_columns[nearest * column.size() + entry.start], entry.nodes->n_levels(),
                  &column[entry.start]);
    }
    if (entry.field->sampling == Sampling::monotone)
      blend_monotonically(entry, site);
    if (entry.field->sampling == Sampling::sea_level) {
      const double depth = grid.height(grid.zeta.front(), ground()) - ground();
      values[entry.first_value] =
          BelowGround{air.setting.gravity, ground(), value_of(known::surface_pressure),
                      *profile(known::temperature) + BelowGround::lapse_rate * depth}
              .sea_level_pressure();
    } else if (entry.field->where != Where::levels)
      for (int k = 0; k < entry.nodes->n_levels(); ++k)
        set_value(entry, k, column[entry.start + k]);
  }
}

void AirColumn::blend_monotonically(const Entry &entry, const Site &site)
{
  const int n = air.space().size(Kind::pressure, site.cell);
  const auto along_x = monotone_weights(n, site.at.x);
  const auto along_y = monotone_weights(n, site.at.y);
  double *sum = &column[entry.start];
  std::fill_n(sum, entry.nodes->n_levels(), 0.);
  for (int q = 0; q < n * n; ++q) {
    const double weight = along_x[q % n] * along_y[q / n];
    for (int k = 0; weight > 0 && k < entry.nodes->n_levels(); ++k)
      sum[k] += weight * cell_columns[q * column.size() + entry.start + k];
  }
}

void AirColumn::turn_wind(const Site &site)
{
  const Chart &chart = air.space().chart(site.cell);
  const Wind first = from_frame({1, 0}, chart, site.at);
  const Wind second = from_frame({0, 1}, chart, site.at);
  double *u = profile(known::u);
  double *v = profile(known::v);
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
  set_heights(grid.height(grid.edges[layer] + grid.half_thickness(layer) * (at + 1), ground()));
  for (const Entry &entry : entries)
    if (entry.field->where == Where::levels && entry.nodes != nullptr) {
      const double *levels = &column[entry.start + layer * n];
      const auto mean = [&](const auto &by) {
        return std::inner_product(levels, levels + n, by.begin(), 0.);
      };
      set_value(entry, 0,
                entry.field->is_category                      ? levels[nearest_node(n, at)]
                : entry.field->sampling == Sampling::monotone ? mean(monotone_weights(n, at))
                                                              : mean(weights));
    }
}

void AirColumn::leave_air()
{
  for (const Entry &entry : entries)
    if (entry.field->where == Where::levels)
      values[entry.first_value] = missing;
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
  if (z < ground() - round_off || z > grid.lid() + round_off)
    leave_air();
  else
    move_to_zeta(grid.zeta_at(z, ground()));
}

AirColumn::LayerValues AirColumn::log_pressure_powers(int layer) const
{
  const int n = grid.layer_size;
  const double *levels = &column[entries[known::pressure].start] + layer * n;
  LayerValues powers{};
  for (int j = 0; j < n; ++j)
    powers[j] = std::inner_product(levels, levels + n, to_powers.data() + j * n, 0.);
  return powers;
}

void AirColumn::move_to_pressure(double pressure)
{
  const int n = grid.layer_size;
  const double wanted = std::log(pressure);
  const double *levels = profile(known::pressure);
  int layer = 0;
  while (layer + 1 < grid.n_layers() && levels[(layer + 1) * n] > wanted)
    ++layer;
  LayerValues powers = log_pressure_powers(layer);
  const bool is_higher = horner(powers.data(), n, 1.) > wanted;
  if (pressure > value_of(known::surface_pressure) * (1 + 1e-12) ||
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
  const double at_ground = value_of(known::surface_pressure);
  move_to_pressure(std::min(pressure, at_ground));
  if (pressure <= at_ground)
    return;
  // It starts from the polynomials' own values there, so no field jumps.
  const BelowGround below{air.setting.gravity, height(), at_ground, value_of(known::temperature)};
  value_of(known::pressure) = pressure;
  value_of(known::temperature) = below.temperature_at(pressure);
  set_heights(below.height_at(pressure));
}
} // namespace bora::internal
