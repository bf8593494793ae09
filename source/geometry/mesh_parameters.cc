#include "geometry/mesh_parameters.h"

#include <bora/base/errors.h>
#include <bora/numerics/place.h>

#include "geometry/point_formula.h"
#include "geometry/quad_mesh.h"
#include "parameters/coordinates.h"

#include <algorithm>
#include <iomanip>

namespace bora::internal
{
namespace
{
constexpr int max_local_levels = 8;

std::vector<std::string> type_names()
{
  return {"longitude-latitude", "cubed-sphere", "reduced", "slice", "file", "box", "region"};
}

/// About how many cells local refinement makes of one, from a grid of samples.
double mean_refinement(const MeshParameters &parameters)
{
  constexpr int samples = 64;
  const auto levels = parameters.refinement_levels();
  const Domain domain = parameters.domain();
  double sum = 0;
  for (int i = 0; i < samples; ++i)
    for (int j = 0; j < samples; ++j)
      sum += std::pow(4, levels(domain.sample((i + 0.5) / samples, (j + 0.5) / samples)));
  return sum / (samples * samples);
}
} // namespace

void MeshParameters::declare(const ParameterSection &section)
{
  section.add_choice(
      "Type", type, type_names(),
      "This chooses the kind of mesh. A reduced mesh has rows of equal height, with fewer cells toward the "
      "poles. A slice is a vertical plane, and a box a horizontal one under a three-dimensional atmosphere. "
      "A region is a rectangle on the sphere, with open sides.");
  section.add("Cells", cells, {1, 100000},
              "A cubed sphere takes the number of cells along a panel's edge. Longitude-latitude and reduced "
              "meshes take the cells around the equator, and the rows. A slice takes the columns and the "
              "layers, and a box or a region the cells along its width and its length.");
  section.add_path("File", file,
                   "The type 'file' reads this Gmsh mesh (format 2.2 or 4.1) of quadrilaterals that cover a "
                   "sphere of any radius, or a slice's rectangle in m.");
  section.add("Width", width, positive,
              "A slice or a box has this extent along x, and a region from west to east, in m.");
  section.add("Length", length, positive,
              "A box has this extent along y, and a region from south to north, in m.");
  section.add("Centre", centre, "A region lies around this longitude and latitude, in degrees.");
  section.add("Height", height, positive, "A slice's lid is this high, in m.");
  section.add_choice("Sides", sides, {"periodic", "walls", "open"},
                     "The two ends in x of a slice or a box are of this kind. Only a box can be open.");
  section.add_choice("Sides in y", sides_in_y, {"periodic", "walls", "open", "same"},
                     "The two ends in y of a box are of this kind. With 'same' they follow Sides.");
  section.add("Stretching", stretching, {1e-3, 1e3},
              "A slice's top layer is this many times as thick as its lowest one.");
  section.add("Refinement", refinement,
              "This formula says how many times to split a cell in four. Its variables are those of the "
              "cell's centre: lon and lat in degrees, or x and z (in a box, x and y) in m.");
  section.add(
      "Local smoothing", has_local_smoothing,
      "If true, a three-dimensional case smooths the ground from a file by each place's own distance between "
      "nodes, and fine cells get the shipped 5' relief. If false, it takes the mean distance.");
}

void MeshParameters::complete()
{
  if (type == Type::region) {
    centre_place = read_place(centre, "Mesh/Centre");
    if (const double quarter = pi / 2 * radius; std::max(width, length) > 1.001 * quarter)
      throw InputError(text("A region of ", width, " m by ", length,
                            " m is larger than a panel of the cube. Keep ",
                            "Mesh/Width and Mesh/Length within ", std::llround(quarter), " m."));
  }
  if (type != Type::file)
    return;
  if (file.empty())
    throw InputError("Mesh/Type is 'file', but Mesh/File is empty. Give the path of a Gmsh mesh.");
  try {
    from_file = std::make_shared<QuadMesh>(read_gmsh(file));
  } catch (const InputError &error) {
    throw InputError(text("Cannot use Mesh/File '", file, "': ", error.what()));
  }
}

Settings MeshParameters::defaults() const
{
  if (!from_file || from_file->on_sphere)
    return {};
  return {{"Mesh/Width", text(std::setprecision(17), from_file->width)},
          {"Mesh/Height", text(std::setprecision(17), from_file->height)}};
}

Domain MeshParameters::domain() const
{
  if (type == Type::region)
    return Domain::region(centre_place, width, length, radius);
  if (type == Type::box)
    return Domain::box(width, length, sides,
                       sides_in_y == "same"       ? sides
                       : sides_in_y == "periodic" ? Sides::periodic
                       : sides_in_y == "walls"    ? Sides::walls
                                                  : Sides::open);
  const bool is_slice = from_file ? !from_file->on_sphere : type == Type::slice;
  return is_slice ? Domain::slice(width, height, sides == Sides::periodic) : Domain::sphere(radius);
}

std::string MeshParameters::reason_to_ignore(const std::string &path) const
{
  using Shape = Domain::Shape;
  const Shape shape = domain().shape();
  if (shape != Shape::slice && (path == "Mesh/Height" || path == "Mesh/Stretching"))
    return "the mesh is not a slice";
  if (shape != Shape::region && path == "Mesh/Centre")
    return "the mesh is not a region";
  if (shape == Shape::region && path.rfind("Mesh/Sides", 0) == 0)
    return path == "Mesh/Sides" && sides == Sides::open ? "" : "a region's sides are always open";
  if ((shape == Shape::sphere || shape == Shape::slice) &&
      (path == "Mesh/Length" || path == "Mesh/Sides in y"))
    return "the mesh is not a box";
  if (shape == Shape::sphere && (path == "Mesh/Width" || path == "Mesh/Sides"))
    return "the mesh is not a slice or a box";
  if ((shape == Shape::slice || shape == Shape::box) &&
      (path == "Planet/Radius" || path == "Planet/Rotation rate"))
    return "the mesh is not a sphere";
  if (from_file ? path == "Mesh/Cells" || path == "Mesh/Stretching" : path == "Mesh/File")
    return text("Mesh/Type is ", type_names()[static_cast<int>(type)]);
  return {};
}

double MeshParameters::count_unrefined_cells() const
{
  if (from_file)
    return static_cast<double>(from_file->cells.size());
  return cells.empty() ? 0 : (type == Type::cubed_sphere ? 6. : 1.) * cells.front() * cells.back();
}

double MeshParameters::count_cells() const
{
  return count_unrefined_cells() * (refinement.empty() ? 1 : mean_refinement(*this));
}

double MeshParameters::unrefined_spacing(int nodes_per_cell) const
{
  return std::sqrt(domain().area() / count_unrefined_cells()) / nodes_per_cell;
}

double MeshParameters::finest_spacing(int nodes_per_cell, const std::array<Range, 2> &window) const
{
  constexpr int samples = 64;
  int most = 0;
  if (!refinement.empty()) {
    const auto levels = refinement_levels();
    const Domain whole = domain();
    const auto at = [&](int d, int i) {
      return window[d].lowest + (window[d].highest - window[d].lowest) * (i + 0.5) / samples;
    };
    for (int i = 0; i < samples; ++i)
      for (int j = 0; j < samples; ++j)
        most = std::max(most, levels(whole.point_at(at(0, i), at(1, j))));
  }
  return std::ldexp(unrefined_spacing(nodes_per_cell), -most);
}

double MeshParameters::finest_spacing(int nodes_per_cell) const
{
  const Domain whole = domain();
  return finest_spacing(nodes_per_cell, {{{whole.axis(0).lower, whole.axis(0).upper},
                                          {whole.axis(1).lower, whole.axis(1).upper}}});
}

std::function<int(const Vector3 &)> MeshParameters::refinement_levels() const
{
  return [formula = PointFormula(refinement, domain(), "Mesh/Refinement")](const Vector3 &point) {
    const double levels = formula(point);
    if (levels > max_local_levels)
      throw InputError(
          text("Mesh/Refinement asks for ", levels, " levels; the limit is ", max_local_levels, "."));
    return static_cast<int>(std::lround(std::max(levels, 0.)));
  };
}
} // namespace bora::internal
