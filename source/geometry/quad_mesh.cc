#include "geometry/quad_mesh.h"

#include <bora/base/errors.h>

#include "geometry/box_tree.h"

#include <algorithm>
#include <map>
#include <optional>

namespace bora::internal
{
namespace
{
/// Points closer than this share of the mesh's size are the same.
constexpr double same_point = 1e-9;

/// Files may have as few as three digits.
constexpr double radius_tolerance = 0.01;

/// The sine of the flattest corner that a cell may have.
constexpr double flattest_corner = 1e-6;

/// Each cell's vertices, around it.
using Rings = std::vector<std::array<int, 4>>;
using Edge = std::pair<int, int>;

Edge edge_of(const std::array<int, 4> &ring, int side)
{
  return {ring[side % 4], ring[(side + 1) % 4]};
}

/// Gives coinciding corners one number, so that patches which were meshed apart are joined.
Rings number_vertices(const std::vector<GmshCell> &listed, double tolerance, std::vector<Vector3> &vertices)
{
  std::vector<Box> boxes;
  for (const GmshCell &cell : listed)
    for (const Vector3 &corner : cell.corners)
      boxes.push_back({corner, corner});
  const BoxTree tree(boxes);
  Rings rings(listed.size());
  std::vector<int> numbers(boxes.size(), -1);
  for (std::size_t i = 0; i < boxes.size(); ++i) {
    if (numbers[i] < 0) {
      for (const int same : tree.meeting(boxes[i].widened(tolerance)))
        numbers[same] = static_cast<int>(vertices.size());
      vertices.push_back(boxes[i].lower);
    }
    rings[i / 4][i % 4] = numbers[i];
  }
  return rings;
}

void require_sphere(const std::vector<GmshCell> &listed)
{
  std::vector<double> radii;
  radii.reserve(listed.size());
  for (const GmshCell &cell : listed)
    radii.push_back(norm(cell.corners[0]));
  std::sort(radii.begin(), radii.end());
  const double radius = radii[radii.size() / 2];
  for (const GmshCell &cell : listed)
    for (const Vector3 &corner : cell.corners)
      if (!(std::abs(norm(corner) - radius) < radius_tolerance * radius))
        throw InputError(text("cell ", cell.tag, " has a corner at ", norm(corner),
                              " from the origin, and most lie at about ", radius,
                              ". Give a sphere around the origin, or a slice in the x-y or x-z plane."));
}

/// Makes a ring run anticlockwise. Positions serve alike on the sphere and a slice.
void orient(std::array<int, 4> &ring, const std::vector<Vector3> &vertices, std::int64_t tag, bool on_sphere)
{
  int left_turns = 0;
  int right_turns = 0;
  for (int i = 0; i < 4; ++i) {
    const Vector3 &here = vertices[ring[i]];
    const Vector3 ahead = vertices[ring[(i + 1) % 4]] - here;
    const Vector3 behind = vertices[ring[(i + 3) % 4]] - here;
    const double turn = dot(on_sphere ? here : Vector3{0, 0, 1}, cross(ahead, behind));
    const double least = flattest_corner * norm(ahead) * norm(behind);
    left_turns += turn > least ? 1 : 0;
    right_turns += turn < -least ? 1 : 0;
  }
  if (left_turns < 4 && right_turns < 4)
    throw InputError(text("cell ", tag, " is tangled: its edges cross, or it has a corner of 180° or more. ",
                          "Every cell must be convex: smooth the mesh, or make it anew."));
  if (right_turns == 4)
    std::swap(ring[1], ring[3]);
}

/// The cell to the left of each edge.
std::map<Edge, int> find_edges(const Rings &rings, const std::vector<std::int64_t> &tags)
{
  std::map<Edge, int> owners;
  for (int c = 0; c < static_cast<int>(rings.size()); ++c)
    for (int side = 0; side < 4; ++side)
      if (const auto [other, is_new] = owners.emplace(edge_of(rings[c], side), c); !is_new)
        throw InputError(
            text("cell ", tags[c], " and cell ", tags[other->second],
                 " are tangled: they overlap. Smooth the mesh, or remove the one that is repeated."));
  return owners;
}

void require_no_holes(const QuadMesh &mesh, const std::map<Edge, int> &owners)
{
  for (const auto &[edge, cell] : owners) {
    const Vector3 &a = mesh.vertices[edge.first];
    const Vector3 &b = mesh.vertices[edge.second];
    const bool is_on_outline = !mesh.on_sphere && ((a.x == b.x && (a.x == 0 || a.x == mesh.width)) ||
                                                   (a.y == b.y && (a.y == 0 || a.y == mesh.height)));
    if (!is_on_outline && owners.count({edge.second, edge.first}) == 0)
      throw InputError(
          text("cell ", mesh.tags[cell], " borders a hole: no other cell shares one of its edges. ",
               mesh.on_sphere ? "The cells must cover the whole sphere."
                              : "The cells must fill a rectangle; mountains come from the case."));
  }
}

/// Cells that meet edge to edge may still cover the domain twice; then every point lies in two of them.
void require_one_layer(const QuadMesh &mesh, const Rings &rings)
{
  Vector3 probe;
  for (int i = 0; i < 4; ++i)
    probe = probe + mesh.vertices[rings[0][i]];
  for (std::size_t c = 1; c < rings.size(); ++c) {
    bool is_inside = true;
    for (int side = 0; side < 4; ++side) {
      const auto [from, to] = edge_of(rings[c], side);
      is_inside &= dot(probe, cross(mesh.vertices[from], mesh.vertices[to] - mesh.vertices[from])) >= 0;
    }
    if (is_inside)
      throw InputError(text("cell ", mesh.tags[0], " and cell ", mesh.tags[c],
                            " are tangled: they overlap. The cells must form a single layer."));
  }
}

/// deal.II needs a direction for each edge, the same on opposite sides of a cell. It is handed along each
/// strip of cells; a cell then begins at the vertex that two edges leave. Checkpoints hold coefficients in
/// the frames chosen here, so GridTools::consistently_order_cells, which promises no particular choice,
/// cannot take its place.
std::vector<std::array<int, 4>> in_deal_ii_order(const Rings &rings, const std::map<Edge, int> &owners)
{
  // Whether sides 0 and 1 of each cell point along its ring.
  std::vector<std::array<std::optional<bool>, 2>> along(rings.size());
  for (const auto &[start, first_cell] : owners)
    for (const bool forward : {true, false}) {
      Edge entry = forward ? start : Edge{start.second, start.first};
      for (auto owner = owners.find(entry); owner != owners.end(); owner = owners.find(entry)) {
        const std::array<int, 4> &ring = rings[owner->second];
        const auto side = static_cast<int>(std::find(ring.begin(), ring.end(), entry.first) - ring.begin());
        if (along[owner->second][side % 2])
          break;
        along[owner->second][side % 2] = forward == (side < 2);
        entry = {ring[(side + 3) % 4], ring[(side + 2) % 4]};
      }
    }

  std::vector<std::array<int, 4>> cells;
  for (std::size_t c = 0; c < rings.size(); ++c) {
    const int first = along[c][0] == true ? (along[c][1] == true ? 0 : 3) : (along[c][1] == true ? 1 : 2);
    const auto vertex = [&](int i) { return rings[c][(first + i) % 4]; };
    cells.push_back({vertex(0), vertex(1), vertex(3), vertex(2)});
  }
  return cells;
}
} // namespace

QuadMesh::QuadMesh(const std::vector<GmshCell> &listed)
{
  Box bounds = Box::empty();
  for (const GmshCell &cell : listed) {
    tags.push_back(cell.tag);
    for (const Vector3 &corner : cell.corners)
      bounds.include(corner);
  }
  const Vector3 extent = bounds.upper - bounds.lower;
  const double tolerance = same_point * norm(extent);
  Rings rings = number_vertices(listed, tolerance, vertices);

  on_sphere = std::min(extent.y, extent.z) > tolerance;
  if (on_sphere)
    require_sphere(listed);
  else {
    width = extent.x;
    height = std::max(extent.y, extent.z);
  }
  const auto snapped = [&](double value, double end) {
    return value < tolerance ? 0 : value > end - tolerance ? end : value;
  };
  for (Vector3 &vertex : vertices) {
    const Vector3 offset = vertex - bounds.lower;
    vertex = on_sphere ? normalized(vertex)
                       : Vector3{snapped(offset.x, width), snapped(std::max(offset.y, offset.z), height), 1};
  }

  for (std::size_t c = 0; c < rings.size(); ++c)
    orient(rings[c], vertices, tags[c], on_sphere);
  const std::map<Edge, int> owners = find_edges(rings, tags);
  require_no_holes(*this, owners);
  require_one_layer(*this, rings);
  cells = in_deal_ii_order(rings, owners);
}
} // namespace bora::internal
