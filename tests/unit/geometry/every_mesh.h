#pragma once

#include "discretization/space.h"

#include <gtest/gtest.h>

#include <random>

namespace bora::internal
{
struct MeshKind
{
  std::string name;
  MeshParameters::Type type;
  std::vector<int> cells;
  std::string refinement{};
  MeshParameters::Sides sides = MeshParameters::Sides::walls;
  std::string file{};
  std::string sides_in_y = "same";
};

inline std::ostream &operator<<(std::ostream &out, const MeshKind &kind)
{
  return out << kind.name;
}

inline auto every_mesh()
{
  using Type = MeshParameters::Type;
  return testing::Values(
      MeshKind{"cube", Type::cubed_sphere, {1}}, MeshKind{"cubed_sphere", Type::cubed_sphere, {5}},
      MeshKind{"refined_cubed_sphere", Type::cubed_sphere, {4}, "2*(lat > 20)*(lon < 100)"},
      MeshKind{"longitude_latitude", Type::longitude_latitude, {14, 7}},
      MeshKind{"reduced", Type::reduced, {18, 9}}, MeshKind{"slice", Type::slice, {9, 5}},
      MeshKind{"refined_periodic_slice", Type::slice, {10, 6}, "x < 5000", MeshParameters::Sides::periodic},
      MeshKind{"gmsh_sphere", Type::file, {}, "", {}, BORA_DATA "/meshes/sphere.msh"},
      MeshKind{"gmsh_slice", Type::file, {}, "", MeshParameters::Sides::walls, BORA_DATA "/meshes/slice.msh"},
      MeshKind{"periodic_box", Type::box, {5, 4}, "(x < 4000)*(y < 2500)", MeshParameters::Sides::periodic},
      MeshKind{"box_periodic_in_y", Type::box, {1, 7}, "", MeshParameters::Sides::walls, "", "periodic"});
}

/// A space of degree 4/5 on each kind of mesh. Slices are stretched, and have a mountain.
class OnEveryMesh : public testing::TestWithParam<MeshKind>
{
protected:
  static constexpr double width = 20e3;
  static constexpr double height = 10e3;

  static MeshLayout layout()
  {
    MeshParameters parameters;
    parameters.type = GetParam().type;
    parameters.cells = GetParam().cells;
    parameters.refinement = GetParam().refinement;
    parameters.sides = GetParam().sides;
    parameters.file = GetParam().file;
    parameters.complete();
    parameters.width = width;
    parameters.height = parameters.length = height;
    parameters.sides_in_y = GetParam().sides_in_y;
    parameters.stretching = 2;
    return make_layout(parameters, {[](double x) { return 4e3 * x / width * (1 - x / width); }, 5});
  }

  double uniform(double lowest = -1, double highest = 1)
  {
    return std::uniform_real_distribution(lowest, highest)(generator);
  }

  bool on_sphere() const { return mesh.domain().shape() == Domain::Shape::sphere; }

  int any_cell() { return std::uniform_int_distribution(0, mesh.n_cells() - 1)(generator); }

  /// The distance of two positions, over the domain's size.
  double distance(const Chart &chart, const Vector3 &a, const Vector3 &b) const
  {
    return norm(chart.nearest_image(a) - chart.nearest_image(b)) / (on_sphere() ? 1 : width);
  }

  Communicator ranks;
  std::mt19937 generator{static_cast<unsigned>(2015 + ranks.rank())};
  Mesh mesh{layout(), ranks};
  Space space{mesh, 4, 1};
};
} // namespace bora::internal
