#include "geometry/mesh_parameters.h"

#include <bora/base/errors.h>
#include <bora/numerics/place.h>

#include "geometry/point_formula.h"
#include "geometry/quad_mesh.h"

#include <algorithm>
#include <iomanip>

namespace bora::internal
{
namespace
{
constexpr int max_local_levels = 8;

std::vector<std::string> type_names()
{
  return {"longitude-latitude", "cubed-sphere", "reduced", "slice", "file", "box"};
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
      "poles. A slice is a vertical plane, and a box a horizontal one under a three-dimensional atmosphere.");
  section.add("Cells", cells, {1, 100000},
              "A cubed sphere takes the number of cells along a panel's edge. Longitude-latitude and reduced "
              "meshes take the cells around the equator, and the rows. A slice takes the columns and the "
              "layers, and a box the cells along x and along y.");
  section.add_path("File", file,
                   "The type 'file' reads this Gmsh mesh (format 2.2 or 4.1) of quadrilaterals that cover a "
                   "sphere of any radius, or a slice's rectangle in m.");
  section.add("Width", width, positive, "A slice or a box has this extent along x, in m.");
  section.add("Length", length, positive, "A box has this extent along y, in m.");
  section.add("Height", height, positive, "A slice's lid is this high, in m.");
  section.add_choice("Sides", sides, {"periodic", "walls"},
                     "The two ends in x of a slice or a box are of this kind.");
  section.add_choice("Sides in y", sides_in_y, {"periodic", "walls", "same"},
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

void MeshParameters::read_file()
{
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
  const bool is_periodic = sides == Sides::periodic;
  if (type == Type::box)
    return Domain::box(width, length, is_periodic,
                       sides_in_y == Sides::same ? is_periodic : sides_in_y == Sides::periodic);
  const bool is_slice = from_file ? !from_file->on_sphere : type == Type::slice;
  return is_slice ? Domain::slice(width, height, is_periodic) : Domain::sphere(radius);
}

std::string MeshParameters::reason_to_ignore(const std::string &path) const
{
  const Domain::Shape shape = domain().shape();
  if (shape != Domain::Shape::slice && (path == "Mesh/Height" || path == "Mesh/Stretching"))
    return "the mesh is not a slice";
  if (shape != Domain::Shape::box && (path == "Mesh/Length" || path == "Mesh/Sides in y"))
    return "the mesh is not a box";
  if (shape == Domain::Shape::sphere && (path == "Mesh/Width" || path == "Mesh/Sides"))
    return "the mesh is not a slice or a box";
  if (shape != Domain::Shape::sphere && (path == "Planet/Radius" || path == "Planet/Rotation rate"))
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
