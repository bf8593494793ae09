#include <bora/base/errors.h>

#include "geometry/block_layout.h"
#include "geometry/quad_mesh.h"
#include "geometry/sphere_layouts.h"

#include <algorithm>

namespace bora::internal
{
namespace
{
template <typename Map>
std::array<Vector3, 4> corners_of(const Patch &part, const Map &map)
{
  return {map(part.x0, part.y0), map(part.x1, part.y0), map(part.x0, part.y1), map(part.x1, part.y1)};
}

VertexName plane_vertex(int i, int j)
{
  return {i, j, 0};
}

void check_terrain(const MeshParameters &parameters, const Terrain &terrain)
{
  const int samples =
      4 * terrain.size *
      (parameters.from_file ? static_cast<int>(parameters.from_file->cells.size()) : parameters.cells[0]);
  for (int i = 0; i <= samples; ++i) {
    const double x = parameters.width * i / samples;
    if (!(terrain.height(x) < parameters.height))
      throw InputError(text("The orography reaches ", terrain.height(x), " m at x = ", x,
                            " m, but the lid is at ", parameters.height,
                            " m. Lower the mountain or raise Mesh/Height."));
  }
}

/// Makes the chart of a slice's cell from its corners.
auto slice_charts(const MeshParameters &parameters, const Terrain &terrain)
{
  const bool periodic = parameters.sides == MeshParameters::Sides::periodic;
  const double width = parameters.width;
  if (terrain.height)
    check_terrain(parameters, terrain);
  return [=, lid = parameters.height](const std::array<Vector3, 4> &corners) {
    Chart cell = Chart::planar(corners, {periodic ? width : 0, 0});
    if (terrain.height)
      cell.follow_terrain(terrain.height, terrain.size, lid);
    return cell;
  };
}

MeshLayout slice(const MeshParameters &parameters, const Terrain &terrain)
{
  int nx = parameters.cells[0];
  int ny = parameters.cells[1];
  const double growth = ny > 1 ? std::log(parameters.stretching) * ny / (ny - 1) : 0;
  const int levels = coarsen(nx, ny, 1, 1);
  const auto chart = [growth, width = parameters.width, lid = parameters.height,
                      planar = slice_charts(parameters, terrain)](const Patch &part) {
    const auto corner = [&](double a, double b) {
      return Vector3{width * a, lid * (growth == 0 ? b : std::expm1(growth * b) / std::expm1(growth)), 1};
    };
    return planar(corners_of(part, corner));
  };
  return from_blocks({{nx, ny, plane_vertex, chart}}, levels);
}

MeshLayout box(const MeshParameters &parameters)
{
  int nx = parameters.cells[0];
  int ny = parameters.cells[1];
  const int levels = coarsen(nx, ny, 1, 1);
  const auto chart = [width = parameters.width, length = parameters.length,
                      periods = parameters.domain().periods()](const Patch &part) {
    const auto corner = [&](double a, double b) { return Vector3{width * a, length * b, 1}; };
    return Chart::planar(corners_of(part, corner), periods);
  };
  return from_blocks({{nx, ny, plane_vertex, chart}}, levels);
}

MeshLayout region(const MeshParameters &parameters)
{
  int nx = parameters.cells[0];
  int ny = parameters.cells[1];
  const int levels = coarsen(nx, ny, 1, 1);
  const auto chart = [rectangle = parameters.domain().part_of_sphere().value()](const Patch &part) {
    const auto angles = [&](double a, double b) {
      return Reference<double>{(a - 0.5) * rectangle.angles[0], (b - 0.5) * rectangle.angles[1]};
    };
    return Chart::equiangular(rectangle.panel, angles(part.x0, part.y0), angles(part.x1, part.y1),
                              rectangle.panel[2]);
  };
  return from_blocks({{nx, ny, plane_vertex, chart}}, levels);
}

/// Neighbours across a periodic side are found by their nearest image.
void require_narrow_cells(const QuadMesh &mesh)
{
  for (std::size_t c = 0; c < mesh.cells.size(); ++c) {
    Box box = Box::empty();
    for (const int vertex : mesh.cells[c])
      box.include(mesh.vertices[vertex]);
    if (box.upper.x - box.lower.x > 0.26 * mesh.width)
      throw InputError(text("In Mesh/File, cell ", mesh.tags[c],
                            " spans over a quarter of a periodic slice. ",
                            "Use smaller cells, or set Mesh/Sides to walls."));
  }
}

MeshLayout unstructured(const MeshParameters &parameters, const Terrain &terrain)
{
  const std::shared_ptr<const QuadMesh> mesh = parameters.from_file;
  // The frame's axis is tangent to the cell, so that the frame turns as little as it can.
  std::function<Chart(const std::array<Vector3, 4> &)> chart = [](const std::array<Vector3, 4> &corners) {
    const auto &[a, b, c, d] = corners;
    return Chart::spherical(corners, normalized(cross(a + b + c + d, (b - a) + (d - c))));
  };
  if (!mesh->on_sphere) {
    if (std::abs(parameters.width / mesh->width - 1) + std::abs(parameters.height / mesh->height - 1) > 1e-9)
      throw InputError(
          text("The slice in Mesh/File measures ", mesh->width, " m by ", mesh->height,
               " m, unlike Mesh/Width and Mesh/Height. Remove those two: they follow the file."));
    if (parameters.sides == MeshParameters::Sides::periodic)
      require_narrow_cells(*mesh);
    chart = slice_charts(parameters, terrain);
  }
  MeshLayout layout;
  layout.n_vertices = static_cast<int>(mesh->vertices.size());
  layout.coarse_cells = mesh->cells;
  layout.chart = [mesh, chart](int cell, const Patch &part) {
    const auto vertex = [&](int v) { return mesh->vertices[mesh->cells[cell][v]]; };
    return chart(corners_of(part, [&](double a, double b) {
      return (1 - b) * ((1 - a) * vertex(0) + a * vertex(1)) + b * ((1 - a) * vertex(2) + a * vertex(3));
    }));
  };
  return layout;
}

void require_counts(const std::vector<int> &cells, const std::vector<int> &minima, const std::string &meaning)
{
  if (cells.size() != minima.size() ||
      !std::equal(cells.begin(), cells.end(), minima.begin(), std::greater_equal<>()))
    throw InputError("Mesh/Cells does not suit this Mesh/Type. Give " + meaning + ".");
}

MeshLayout unrefined_layout(const MeshParameters &parameters, const Terrain &terrain)
{
  const std::vector<int> &cells = parameters.cells;
  // Neighbours across a periodic side are found by their nearest image, which needs four cells.
  const auto fewest = [domain = parameters.domain()](int direction) {
    return domain.axis(direction).is_periodic ? 4 : 1;
  };
  switch (parameters.type) {
  case MeshParameters::Type::cubed_sphere:
    require_counts(cells, {1}, "one number, the cells along a panel's edge, such as 'Cells = 16'");
    return cubed_sphere(cells[0]);
  case MeshParameters::Type::slice:
    require_counts(
        cells, {fewest(0), 1},
        "the columns (at least 4 between periodic sides) and the layers, such as 'Cells = 60, 10'");
    return slice(parameters, terrain);
  case MeshParameters::Type::box:
    require_counts(
        cells, {fewest(0), fewest(1)},
        "the cells along x and along y (at least 4 between periodic sides), such as 'Cells = 20, 10'");
    return box(parameters);
  case MeshParameters::Type::region:
    require_counts(
        cells, {2, 2},
        "the cells from west to east and from south to north, at least 2 each, such as 'Cells = 20, 10'");
    return region(parameters);
  case MeshParameters::Type::file:
    return unstructured(parameters, terrain);
  default:
    require_counts(
        cells, {4, 2},
        "the cells around the equator (at least 4) and the rows (at least 2), such as 'Cells = 60, 30'");
    return (parameters.type == MeshParameters::Type::reduced ? reduced : longitude_latitude)(cells[0],
                                                                                             cells[1]);
  }
}
} // namespace

MeshLayout make_layout(const MeshParameters &parameters, const Terrain &terrain)
{
  if (parameters.sides == Domain::Sides::open && parameters.domain().shape() == Domain::Shape::slice)
    throw InputError("A slice cannot have Mesh/Sides = open. Take a three-dimensional case in a box with one "
                     "cell along y, and set Mesh/Sides in y = walls.");
  MeshLayout layout = unrefined_layout(parameters, terrain);
  layout.domain = parameters.domain();
  if (layout.domain.is_curved())
    layout.chart = [on_unit_sphere = layout.chart, radius = parameters.radius](int cell, const Patch &part) {
      Chart chart = on_unit_sphere(cell, part);
      chart.set_radius(radius);
      return chart;
    };
  if (!parameters.refinement.empty())
    layout.local_levels = [levels = parameters.refinement_levels()](const Chart &chart) {
      return levels(chart.point({0, 0}));
    };
  return layout;
}
} // namespace bora::internal
