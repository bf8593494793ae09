#pragma once

#include <bora/base/parameters.h>
#include <bora/numerics/vector3.h>

#include <functional>
#include <memory>
#include <string>
#include <vector>

namespace bora::internal
{
struct QuadMesh;

/// The section `Mesh`.
struct MeshParameters
{
  enum class Type
  {
    longitude_latitude,
    cubed_sphere,
    reduced,
    slice,
    file
  };
  enum class Sides
  {
    periodic,
    walls
  };

  void declare(const ParameterSection &section);

  /// Sets from_file, if the type has a file. Throws InputError.
  void read_file();

  bool on_sphere() const;

  /// About how many cells there will be.
  double count_cells() const;

  /// Gives the number of splits that `refinement` asks for at a physical point.
  std::function<int(const Vector3 &)> refinement_levels() const;

  Type type = Type::cubed_sphere;
  std::vector<int> cells{8};
  double width = 20e3;
  double height = 10e3;
  Sides sides = Sides::walls;
  double stretching = 1;
  std::string refinement;
  std::string file;
  std::shared_ptr<const QuadMesh> from_file;
};
} // namespace bora::internal
