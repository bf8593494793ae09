#pragma once

#include <bora/base/parameters.h>
#include <bora/geometry/chart.h>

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

/// A rectangle within the unit square.
struct Patch
{
  double x0 = 0;
  double x1 = 1;
  double y0 = 0;
  double y1 = 1;
};

/// The recipe of a mesh: a small coarse mesh that every rank knows, and how to refine it.
struct MeshLayout
{
  bool on_sphere = true;
  int n_vertices = 0;
  std::vector<std::array<int, 4>> coarse_cells; ///< Vertex numbers, in deal.II's order; right-handed.
  int uniform_levels = 0;
  /// How many further times a cell should have been refined; may be empty.
  std::function<int(const Chart &)> local_levels;
  /// The chart of a part of a coarse cell.
  std::function<Chart(int coarse_cell, const Patch &)> chart;
};

/// The height of the ground under a slice (m), and the number of points a cell at which to follow it.
struct Terrain
{
  std::function<double(double)> height;
  int size = 2;
};

/// Throws InputError if the parameters do not describe a mesh.
MeshLayout make_layout(const MeshParameters &parameters, const Terrain &terrain = {});
} // namespace bora::internal
