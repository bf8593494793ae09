#include <bora/base/errors.h>
#include <bora/geometry/mesh_layout.h>
#include <bora/geometry/point_formula.h>
#include <bora/geometry/quad_mesh.h>

#include <algorithm>
#include <map>

namespace bora::internal
{
namespace
{
constexpr int max_local_levels = 8;

/// A vertex's identity: cells that name the same one are connected.
using VertexName = std::array<int, 3>;

/// A rectangular array of coarse cells.
struct Block
{
  int nx;
  int ny;
  std::function<VertexName(int i, int j)> vertex;
  std::function<Chart(const Patch &)> chart; ///< Of a part of the whole block.
};

MeshLayout from_blocks(const std::vector<Block> &blocks, int uniform_levels)
{
  MeshLayout layout;
  layout.uniform_levels = uniform_levels;
  std::map<VertexName, int> numbers;
  std::vector<std::array<int, 3>> places;
  for (int b = 0; b < static_cast<int>(blocks.size()); ++b)
    for (int j = 0; j < blocks[b].ny; ++j)
      for (int i = 0; i < blocks[b].nx; ++i) {
        std::array<int, 4> &cell = layout.coarse_cells.emplace_back();
        for (int v = 0; v < 4; ++v)
          cell[v] = numbers.emplace(blocks[b].vertex(i + v % 2, j + v / 2), numbers.size()).first->second;
        places.push_back({b, i, j});
      }
  layout.n_vertices = static_cast<int>(numbers.size());
  layout.chart = [blocks, places](int coarse_cell, const Patch &part) {
    const auto [b, i, j] = places[coarse_cell];
    const Block &block = blocks[b];
    return block.chart({(i + part.x0) / block.nx, (i + part.x1) / block.nx, (j + part.y0) / block.ny,
                        (j + part.y1) / block.ny});
  };
  return layout;
}

/// Halves both counts while they are even and stay at or above their minima. Returns how often.
int coarsen(int &nx, int &ny, int min_nx, int min_ny)
{
  int levels = 0;
  for (; nx % 2 == 0 && ny % 2 == 0 && nx >= 2 * min_nx && ny >= 2 * min_ny; ++levels) {
    nx /= 2;
    ny /= 2;
  }
  return levels;
}

template <typename Map>
std::array<Vector3, 4> corners_of(const Patch &part, const Map &map)
{
  return {map(part.x0, part.y0), map(part.x1, part.y0), map(part.x0, part.y1), map(part.x1, part.y1)};
}

Chart longitude_latitude_chart(const Patch &part)
{
  return Chart::longitude_latitude(2 * pi * part.x0, 2 * pi * part.x1, pi * (part.y0 - 0.5),
                                   pi * (part.y1 - 0.5));
}

MeshLayout longitude_latitude(int nx, int ny)
{
  const int levels = coarsen(nx, ny, 3, 2);
  return from_blocks({{nx, ny,
                       [nx](int i, int j) {
                         return VertexName{i % nx, j, 0};
                       },
                       longitude_latitude_chart}},
                     levels);
}

/// Each row is a ring of its own, with no cell wider than those at the equator.
MeshLayout reduced(int nx, int ny)
{
  std::vector<Block> rows;
  for (int row = 0; row < ny; ++row) {
    const double widest = std::clamp(0., pi * row / ny - pi / 2, pi * (row + 1) / ny - pi / 2);
    // The wind's components turn with the longitude, however short the parallel. So polar cells span at most
    // 45°, and narrow in step with the others; else the order of convergence is lost.
    const double share = std::max(std::cos(widest), 1. / 3);
    const int count = std::max(std::min(nx, 8), static_cast<int>(std::ceil(nx * share - 1e-9)));
    rows.push_back(
        {count, 1,
         [=](int i, int j) {
           return VertexName{i % count, j, row};
         },
         [=](const Patch &part) {
           return longitude_latitude_chart({part.x0, part.x1, (row + part.y0) / ny, (row + part.y1) / ny});
         }});
  }
  return from_blocks(rows, 0);
}

/// Equiangular within the cells too: a gnomonic map would double the error of planetary waves.
MeshLayout cubed_sphere(int n)
{
  int same = n;
  const int levels = coarsen(n, same, 1, 1);
  // Each panel's centre and two directions. These orientations let deal.II number the edges consistently.
  constexpr Vector3 x{1, 0, 0};
  constexpr Vector3 y{0, 1, 0};
  constexpr Vector3 z{0, 0, 1};
  const std::array<std::array<Vector3, 3>, 6> panels = {
      {{x, y, z}, {y, z, x}, {z, x, y}, {-1. * x, z, y}, {-1. * y, x, z}, {-1. * z, y, x}}};
  std::vector<Block> blocks;
  for (const std::array<Vector3, 3> &panel : panels) {
    const auto on_panel = [panel](double a, double b) { return panel[0] + a * panel[1] + b * panel[2]; };
    const auto vertex = [=](int i, int j) {
      const Vector3 lattice = 1. * n * on_panel(2. * i / n - 1, 2. * j / n - 1);
      const auto whole = [](double value) { return static_cast<int>(std::lround(value)); };
      return VertexName{whole(lattice.x), whole(lattice.y), whole(lattice.z)};
    };
    const auto chart = [=](const Patch &part) {
      const auto angle = [](double share) { return pi / 2 * (share - 0.5); };
      // The frame is true east and north, except on the two polar panels.
      return Chart::equiangular(panel, {angle(part.x0), angle(part.y0)}, {angle(part.x1), angle(part.y1)},
                                panel[0].z == 0 ? z : x);
    };
    blocks.push_back({n, n, vertex, chart});
  }
  return from_blocks(blocks, levels);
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
auto slice_charts(const MeshParameters &parameters, Terrain terrain)
{
  const bool periodic = parameters.sides == MeshParameters::Sides::periodic;
  const double width = parameters.width;
  if (terrain.height) {
    check_terrain(parameters, terrain);
    // A tilt, tiny for a mountain in mid-domain, makes the two ends of a periodic slice meet.
    const double tilt = periodic ? (terrain.height(width) - terrain.height(0)) / width : 0;
    terrain.height = [tilt, height = terrain.height](double x) { return height(x) - tilt * x; };
  }
  return [=, lid = parameters.height](const std::array<Vector3, 4> &corners) {
    Chart cell = Chart::planar(corners, periodic ? width : 0);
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
  MeshLayout layout = from_blocks({{nx, ny,
                                    [](int i, int j) {
                                      return VertexName{i, j, 0};
                                    },
                                    chart}},
                                  levels);
  layout.on_sphere = false;
  return layout;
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
  layout.on_sphere = mesh->on_sphere;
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

/// Gives the level that Mesh/Refinement asks for at a physical point.
auto refinement_levels(const MeshParameters &parameters)
{
  return [formula = PointFormula(parameters.refinement, parameters.on_sphere(), "Mesh/Refinement")](
             const Vector3 &point) {
    const double levels = formula(point);
    if (levels > max_local_levels)
      throw InputError(
          text("Mesh/Refinement asks for ", levels, " levels; the limit is ", max_local_levels, "."));
    return static_cast<int>(std::lround(std::max(levels, 0.)));
  };
}

/// About how many cells local refinement makes of one, from a grid of samples.
double mean_refinement(const MeshParameters &parameters)
{
  constexpr int samples = 64;
  const auto levels = refinement_levels(parameters);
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

void require_counts(const std::vector<int> &cells, const std::vector<int> &minima, const std::string &meaning)
{
  if (cells.size() != minima.size() ||
      !std::equal(cells.begin(), cells.end(), minima.begin(), std::greater_equal<>()))
    throw InputError("Mesh/Cells does not suit this Mesh/Type. Give " + meaning + ".");
}

MeshLayout unrefined_layout(const MeshParameters &parameters, const Terrain &terrain)
{
  const std::vector<int> &cells = parameters.cells;
  switch (parameters.type) {
  case MeshParameters::Type::cubed_sphere:
    require_counts(cells, {1}, "one number, the cells along a panel's edge, such as 'Cells = 16'");
    return cubed_sphere(cells[0]);
  case MeshParameters::Type::slice:
    require_counts(
        cells, {parameters.sides == MeshParameters::Sides::periodic ? 4 : 1, 1},
        "the columns (at least 4 between periodic sides) and the layers, such as 'Cells = 60, 10'");
    return slice(parameters, terrain);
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

MeshLayout make_layout(const MeshParameters &parameters, const Terrain &terrain)
{
  MeshLayout layout = unrefined_layout(parameters, terrain);
  if (!parameters.refinement.empty())
    layout.local_levels = [levels = refinement_levels(parameters)](const Chart &chart) {
      return levels(chart.point({0, 0}));
    };
  return layout;
}
} // namespace bora::internal
