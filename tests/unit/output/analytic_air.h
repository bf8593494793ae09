#pragma once

#include <bora/physics/water.h>

#include "columns/air_fields.h"
#include "discretization/operators.h"
#include "discretization/sites.h"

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

  explicit AnalyticAir(bool on_sphere) : mesh(layout(on_sphere), Communicator())
  {
    std::vector<int> degrees;
    for (int cell = 0; cell < mesh.n_cells(); ++cell)
      degrees.push_back(5 + static_cast<int>(mesh.key(cell) % 2));
    space.set_degrees(degrees);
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

  /// The wind and the precipitation are multiplied by @p strength.
  AirFields fields(double strength = 1) const
  {
    const auto of_height = [&](const std::function<double(double)> &value) {
      return volume([&](const Site &, const Vector3 &, double z) { return value(z); });
    };
    const auto component = [&](int axis) {
      return volume([&](const Site &site, const Vector3 &point, double z) {
        return strength * in_frame(wind(point, z), space.chart(site.cell), site.at)[axis];
      });
    };
    const auto flat = [&](const std::function<double(const Vector3 &)> &value) {
      return volume([&](const Site &, const Vector3 &point, double) { return value(point); }).level(0);
    };
    const VolumeField theta = of_height([](double z) { return temperature(z) / exner(z); });
    const VolumeField lee_low = volume([](const Site &, const Vector3 &point, double) {
      return -1e-6 * std::sin(2 * pi * point.x / width);
    });
    const VolumeField half_saturated = of_height([](double z) {
      const double e = water::saturation_pressure(temperature(z)) / 2;
      return water::epsilon * e / (pressure(z) - e);
    });
    return {&vertical,
            gravity,
            flat([&](const Vector3 &point) { return ground(point); }),
            of_height(exner),
            lee_low,
            theta,
            of_height([](double z) { return z / lid; }),
            theta,
            component(0),
            component(1),
            of_height([](double z) { return -z / lid; }),
            of_height([](double) { return 1e-4; }),
            {{"vapour", "1", half_saturated},
             {"step", "1", of_height([](double z) { return z < 5000 ? 1 : 0; }), 0, 1}},
            true,
            flat([&](const Vector3 &) { return strength; })};
  }

  Mesh mesh;
  Space space{mesh, 6, 0};
  VerticalGrid vertical{{4, 3, lid, 2}};

private:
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
          field.at(node, k) = value(site, point, vertical.height(vertical.zeta[k], ground(point)));
        node += lanes;
      }
    }
    field.fill_spare_lanes();
    return field;
  }
};
} // namespace bora::internal::output_test
