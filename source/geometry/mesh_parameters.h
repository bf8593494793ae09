#pragma once

#include <bora/base/parameters.h>

#include "geometry/domain.h"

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
    file,
    box,
    region
  };
  using Sides = Domain::Sides;

  void declare(const ParameterSection &section);

  /// Reads the type's file or centre, if it has one. Throws InputError.
  void complete();

  /// The defaults that the file implies.
  Settings defaults() const;

  Domain domain() const;

  /// Why the parameter at @p path has no effect on this kind of mesh, or "".
  std::string reason_to_ignore(const std::string &path) const;

  /// About how many cells there will be, and how many before refinement.
  double count_cells() const;
  double count_unrefined_cells() const;

  /// About how far apart the nodes lie before refinement, in m, with so many along a cell's edge.
  double unrefined_spacing(int nodes_per_cell) const;

  /// The same for the smallest cells that samples find, in a @p window of coordinates or anywhere.
  double finest_spacing(int nodes_per_cell, const std::array<Range, 2> &window) const;
  double finest_spacing(int nodes_per_cell) const;

  /// Gives the number of splits that `refinement` asks for at a physical point.
  std::function<int(const Vector3 &)> refinement_levels() const;

  Type type = Type::cubed_sphere;
  std::vector<int> cells{8};
  double width = 20e3;
  double length = 20e3;
  double height = 10e3;
  Sides sides = Sides::walls;
  std::string sides_in_y = "same";
  std::string centre = "0, 0";
  Place centre_place;
  double radius = earth::radius; ///< From the section `Planet`.
  double stretching = 1;
  std::string refinement;
  bool has_local_smoothing = true;
  std::string file;
  std::shared_ptr<const QuadMesh> from_file;
};
} // namespace bora::internal
