#pragma once

#include <bora/physics/water.h>

#include "discretization/operators.h"
#include "discretization/sites.h"
#include "fields/air_fields.h"

#include <deque>

namespace bora::internal::output_test
{
/// Hydrostatic air of the standard lapse rate over a smooth mountain, in cells of two degrees.
class AnalyticAir
{
public:
  static constexpr double gravity = 9.8;
  static constexpr double width = 40e3;
  static constexpr double length = 20e3;
  static constexpr double lid = 16e3;
  static constexpr double saturation = 0.005; ///< So little that the vapour's weight does not count.

  explicit AnalyticAir(bool on_sphere) : mesh(layout(on_sphere), Communicator()), table(run(on_sphere)) {}

  static FieldTable::Run run(bool on_sphere)
  {
    return {on_sphere, {{"vapour", "1"}, {"step", "1"}}, {}, {}, true, true};
  }

  static double temperature(double z) { return 288 - 0.0065 * z; }
  static double pressure(double z)
  {
    return 101000 * std::pow(temperature(z) / 288, gravity / (0.0065 * air::gas_constant));
  }
  static double exner(double z) { return std::pow(pressure(z) / 1e5, air::gas_constant / air::cp); }

  /// Between -1 and 1: the cosines of longitude and latitude multiplied, or one cosine along the box.
  double wave(const Vector3 &point) const
  {
    return space.domain().is_curved() ? point.x : std::cos(2 * pi * point.x / width);
  }

  double ground(const Vector3 &point) const { return 900 * (1 + wave(point)); }

  /// On the sphere, a rotation about a tilted axis. It grows with height.
  Wind wind(const Vector3 &point, double z) const
  {
    const Vector3 velocity = space.domain().is_curved() ? cross(Vector3{6, 0, 20}, point) : Vector3{20, 6, 0};
    const auto [east, north] = space.domain().directions(point);
    return {dot(velocity, east) * z / lid, dot(velocity, north) * z / lid};
  }

  /// The wind and the precipitation are multiplied by @p strength. The air lives as long as this object.
  const AirFields &fields(double strength = 1)
  {
    const auto component = [&](int axis) {
      return volume([&](const Site &site, const Vector3 &point, double z) {
        return strength * in_frame(wind(point, z), space.chart(site.cell), site.at)[axis];
      });
    };
    AirState &state = states.emplace_back();
    state.variables = {lee_low, component(0), component(1), of_height([](double z) { return -z / lid; }),
                       of_height([](double z) {
                         return theta(z) * water::density_factor(vapour(z), 0.) - reference_theta(z);
                       })};
    state.tracers = {of_height(vapour), of_height([](double z) { return z < 5000 ? 1 : 0; })};
    for (const AirField &field : table.all())
      if (field.storage == AirField::Storage::stored)
        state.stored.push_back(VolumeField(space, table.size_of(field, vertical.n_levels()))
                                   .fill(field.name == "precipitation" ? strength : 0));
    return airs.emplace_back(setting, state);
  }

  Mesh mesh;
  Space space{mesh, 6, 0};
  Operators operators{with_two_degrees(space)};
  Columns columns{
      operators, {4, 3, lid, 2}, [this](const Location &location) {
        return ground(space.domain().is_curved() ? location.place.up() : Vector3{location.x, location.y, 0});
      }};
  const VerticalGrid &vertical = columns.vertical();

private:
  static double theta(double z) { return temperature(z) / exner(z); }
  static double reference_theta(double z) { return theta(z) - z / lid; }

  static double vapour(double z)
  {
    const double e = saturation * water::saturation_pressure(temperature(z));
    return water::epsilon * e / (pressure(z) - e);
  }

  static Space &with_two_degrees(Space &space)
  {
    std::vector<int> degrees;
    for (int cell = 0; cell < space.n_cells(); ++cell)
      degrees.push_back(5 + static_cast<int>(space.mesh().key(cell) % 2));
    space.set_degrees(degrees);
    return space;
  }

  VolumeField of_height(const std::function<double(double)> &value) const
  {
    return volume([&](const Site &, const Vector3 &, double z) { return value(z); });
  }

  static MeshLayout layout(bool on_sphere)
  {
    MeshParameters parameters;
    parameters.type = on_sphere ? MeshParameters::Type::cubed_sphere : MeshParameters::Type::box;
    parameters.cells = on_sphere ? std::vector{2} : std::vector{6, 4};
    parameters.sides = MeshParameters::Sides::periodic;
    parameters.width = width;
    parameters.length = length;
    return make_layout(parameters, {});
  }

  VolumeField volume(const std::function<double(const Site &, const Vector3 &, double z)> &value) const
  {
    VolumeField field(space, vertical.n_levels());
    for (int cell = 0; cell < space.n_cells(); ++cell) {
      std::size_t node = space.first_node(Kind::pressure, cell);
      for (const Site &site : sites_in_cells(cell, cell + 1, gauss(space.degree(cell) + 1).nodes)) {
        const Vector3 point = space.chart(cell).point(site.at);
        for (int k = 0; k < vertical.n_levels(); ++k)
          field.at(node, k) = value(site, point, vertical.height(vertical.zeta[k], columns.ground()[node]));
        node += lanes;
      }
    }
    field.fill_spare_lanes();
    return field;
  }

  FieldTable table;
  ColumnSites sites{space, nullptr};
  VolumeField lee_low = volume(
      [](const Site &, const Vector3 &point, double) { return -1e-6 * std::sin(2 * pi * point.x / width); });
  VolumeField base_exner = of_height(exner).add(-1, lee_low);
  VolumeField base_theta = of_height(reference_theta);
  AirSetting setting{table,
                     columns,
                     sites,
                     base_exner,
                     base_theta,
                     gravity,
                     {},
                     false,
                     [this](const VolumeFields &) { return columns.make_field().fill(0); },
                     [](const AirState &, std::size_t) {
                       return Range{0, 1};
                     }};
  std::deque<AirState> states;
  std::deque<AirFields> airs;
};
} // namespace bora::internal::output_test
