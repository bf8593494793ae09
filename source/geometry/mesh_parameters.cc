#include "geometry/mesh_parameters.h"

#include <bora/base/errors.h>
#include <bora/numerics/place.h>

#include "geometry/point_formula.h"
#include "geometry/quad_mesh.h"

#include <algorithm>

namespace bora::internal
{
namespace
{
constexpr int max_local_levels = 8;

/// About how many cells local refinement makes of one, from a grid of samples.
double mean_refinement(const MeshParameters &parameters)
{
  constexpr int samples = 64;
  const auto levels = parameters.refinement_levels();
  double sum = 0;
  for (int i = 0; i < samples; ++i)
    for (int j = 0; j < samples; ++j) {
      const double a = (i + 0.5) / samples;
      const double b = (j + 0.5) / samples;
      sum += std::pow(4, levels(parameters.on_sphere()
                                    ? Place{2 * pi * a, std::asin(2 * b - 1)}.up()
                                    : Vector3{a * parameters.width, b * parameters.height, 0}));
    }
  return sum / (samples * samples);
}
} // namespace

void MeshParameters::declare(const ParameterSection &section)
{
  section.add_choice(
      "Type", type, {"longitude-latitude", "cubed-sphere", "reduced", "slice", "file"},
      "The kind of mesh. A reduced mesh has rows of equal height, with fewer cells toward the poles.");
  section.add(
      "Cells", cells, {1, 100000},
      "Cubed sphere: the cells along a panel's edge. Longitude-latitude and reduced: the cells around "
      "the equator, and the rows. Slice: the columns and the layers.");
  section.add_path(
      "File", file,
      "For the type 'file': a Gmsh mesh (format 2.2 or 4.1) of quadrilaterals that cover a sphere of "
      "any radius, or a slice's rectangle in m.");
  section.add("Width", width, positive, "Of a slice, in m.");
  section.add("Height", height, positive, "Of a slice's lid, in m.");
  section.add_choice("Sides", sides, {"periodic", "walls"}, "The left and right ends of a slice.");
  section.add("Stretching", stretching, {1e-3, 1e3},
              "The thickness of a slice's top layer over its bottom layer's.");
  section.add(
      "Refinement", refinement,
      "How many times to split a cell in four, as a formula of the position of its centre: lon and lat "
      "in degrees, or x and z in m. Empty: no local refinement.");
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

bool MeshParameters::on_sphere() const
{
  return from_file ? from_file->on_sphere : type != Type::slice;
}

double MeshParameters::count_cells() const
{
  const double unrefined = from_file ? static_cast<double>(from_file->cells.size())
                           : cells.empty()
                               ? 0
                               : (type == Type::cubed_sphere ? 6. : 1.) * cells.front() * cells.back();
  return refinement.empty() ? unrefined : unrefined * mean_refinement(*this);
}

std::function<int(const Vector3 &)> MeshParameters::refinement_levels() const
{
  return [formula = PointFormula(refinement, on_sphere(), "Mesh/Refinement")](const Vector3 &point) {
    const double levels = formula(point);
    if (levels > max_local_levels)
      throw InputError(
          text("Mesh/Refinement asks for ", levels, " levels; the limit is ", max_local_levels, "."));
    return static_cast<int>(std::lround(std::max(levels, 0.)));
  };
}
} // namespace bora::internal
