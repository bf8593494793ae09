#include "geometry/cell_graph.h"

#include "geometry/box_tree.h"

#include <algorithm>
#include <optional>

namespace bora::internal
{
namespace
{
/// Reference coordinates closer than this are the same.
constexpr double tolerance = 1e-7;

/// Each rank tells the others where its cells are by this many boxes.
constexpr int boxes_per_rank = 8;

struct OfferedCell
{
  Chart chart;
  Box box;
  CellKey key;
  int index;
};

double snapped(double coordinate)
{
  return std::abs(coordinate) > 1 - tolerance ? std::copysign(1., coordinate) : coordinate;
}

/// Three positions on a face, at -1/2, 0 and 1/2. They avoid the corners, which may be poles.
using FaceSamples = std::array<Vector3, 3>;

/// The part of @p face that the sampled face of another cell covers, if any.
std::optional<FaceSegment> overlap(const Chart &chart, int face, const FaceSamples &samples)
{
  std::array<double, 3> along{};
  for (int i = 0; i < 3; ++i) {
    if (std::abs(chart.half_space(face)(chart.nearest_image(samples[i]))) > tolerance)
      return {};
    // A central projection gives a position's antipode the same reference point.
    if (chart.is_curved() && dot(samples[i], chart.position(on_face(face, 0))) < 0)
      return {};
    const Reference<double> at = chart.reference(samples[i]);
    if (!(std::abs((face < 2 ? at.x : at.y) - (face % 2 == 0 ? -1 : 1)) < 10 * tolerance))
      return {};
    along[i] = face < 2 ? at.y : at.x;
  }
  // Faces that share a part have linearly related coordinates; others may merely lie on the same circle.
  const double slope = along[2] - along[0];
  if (std::abs(along[0] + along[2] - 2 * along[1]) > tolerance)
    return {};
  const double begin = snapped(along[1] - std::abs(slope));
  const double end = snapped(along[1] + std::abs(slope));
  if (end - begin < 10 * tolerance)
    return {};
  return FaceSegment{
      0, 0, begin, end, snapped((begin - along[1]) / slope), snapped((end - along[1]) / slope)};
}

/// The neighbour behind the part of a face that is nearest to @p position.
int neighbour_toward(const CellGraph::Cell &cell, int face, const Vector3 &position)
{
  const std::vector<FaceSegment> &segments = cell.faces[face];
  if (segments.size() > 1) {
    const Reference<double> at = cell.chart.reference(position);
    for (const FaceSegment &segment : segments)
      if ((face < 2 ? at.y : at.x) < segment.end)
        return segment.neighbour;
  }
  return segments.back().neighbour;
}

/// Makes each face on the halo's rim lead back to its own cell. If it passed for a wall, the cell would bound
/// departure regions otherwise than on its own rank, and results would depend on the partition.
void close_rim(const Communicator &ranks, const std::vector<CellGraph::Link> &links,
               std::vector<CellGraph::Cell> &cells)
{
  std::map<int, std::vector<char>> outgoing;
  for (const CellGraph::Link &link : links)
    for (const int cell : link.sent)
      for (const std::vector<FaceSegment> &segments : cells[cell].faces)
        outgoing[link.rank].push_back(segments.empty() ? 0 : 1);
  const std::map<int, std::vector<char>> has_neighbour = ranks.send_to_some(outgoing);
  for (const CellGraph::Link &link : links)
    for (int i = 0; i < link.n_received * n_faces; ++i) {
      const int cell = link.first_received + i / n_faces;
      std::vector<FaceSegment> &segments = cells[cell].faces[i % n_faces];
      if (segments.empty() && has_neighbour.at(link.rank)[i] != 0)
        segments.push_back({cell, i % n_faces, -1, 1, -1, 1});
    }
}
} // namespace

CellGraph::CellGraph(const Mesh &mesh, double reach) : halo_reach(reach)
{
  std::vector<Box> boxes;
  for (int c = 0; c < mesh.n_cells(); ++c) {
    cells.push_back({mesh.cells()[c].chart, mesh.key(c), mesh.communicator().rank(), {}});
    boxes.push_back(cells.back().chart.position_box());
  }
  if (mesh.communicator().size() > 1)
    fetch_halo(mesh.communicator(), boxes);
  connect(boxes);
  close_rim(mesh.communicator(), rank_links, cells);
}

void CellGraph::fetch_halo(const Communicator &ranks, std::vector<Box> &boxes)
{
  const Periods periods = cells.empty() ? Periods() : cells.front().chart.periods();
  std::vector<Box> territory(boxes_per_rank, Box::empty());
  for (std::size_t c = 0; c < boxes.size(); ++c)
    for (const Vector3 &corner : {boxes[c].lower, boxes[c].upper})
      territory[c * boxes_per_rank / boxes.size()].include(corner);
  const BoxTree territories(ranks.all_gather(territory), periods);

  // Offer each cell to the ranks that might need it; they say which ones they do.
  std::map<int, std::vector<OfferedCell>> offers;
  for (int c = 0; c < size(); ++c)
    for (const int box : territories.meeting(boxes[c].widened(halo_reach))) {
      if (box / boxes_per_rank == ranks.rank())
        continue;
      std::vector<OfferedCell> &offered = offers[box / boxes_per_rank];
      if (offered.empty() || offered.back().index != c)
        offered.push_back({cells[c].chart, boxes[c], cells[c].key, c});
    }

  const BoxTree own_cells(boxes, periods);
  std::map<int, std::vector<int>> taken;
  std::map<int, Link> links;
  for (const auto &[owner, offered] : ranks.send_to_some(offers))
    for (const OfferedCell &cell : offered)
      if (!own_cells.meeting(cell.box.widened(halo_reach)).empty()) {
        ++links.try_emplace(owner, Link{owner, {}, size(), 0}).first->second.n_received;
        taken[owner].push_back(cell.index);
        cells.push_back({cell.chart, cell.key, owner, {}});
        boxes.push_back(cell.box);
      }
  for (const auto &[taker, indices] : ranks.send_to_some(taken))
    links.try_emplace(taker, Link{taker, {}, size(), 0}).first->second.sent = indices;
  for (const auto &[rank, link] : links)
    rank_links.push_back(link);
}

void CellGraph::connect(const std::vector<Box> &boxes)
{
  std::vector<std::array<FaceSamples, n_faces>> samples(size());
  for (int c = 0; c < size(); ++c)
    for (int face = 0; face < n_faces; ++face)
      for (int i = 0; i < 3; ++i)
        samples[c][face][i] = cells[c].chart.position(on_face(face, (i - 1) / 2.));
  const auto is_pole = [&](int c, int face) {
    return norm(samples[c][face][2] - samples[c][face][0]) < 1e-14;
  };

  const BoxTree tree(boxes, cells.empty() ? Periods() : cells.front().chart.periods());
  for (int c = 0; c < size(); ++c) {
    const std::vector<int> nearby = tree.meeting(boxes[c]);
    for (int face = 0; face < n_faces; ++face) {
      std::vector<FaceSegment> &segments = cells[c].faces[face];
      for (const int other : nearby)
        for (int other_face = 0; other != c && other_face < n_faces; ++other_face) {
          std::optional<FaceSegment> segment = overlap(cells[c].chart, face, samples[other][other_face]);
          if (!segment || is_pole(c, face) || is_pole(other, other_face))
            continue;
          segment->neighbour = other;
          segment->neighbour_face = other_face;
          segments.push_back(*segment);
        }
      std::sort(segments.begin(), segments.end(),
                [](const FaceSegment &a, const FaceSegment &b) { return a.begin < b.begin; });
    }
  }
}

int CellGraph::locate(const Vector3 &position, int start) const
{
  int current = start;
  for (int step = 0; step < size(); ++step) {
    const Cell &cell = cells[current];
    const Vector3 near = cell.chart.nearest_image(position);
    int exit = -1;
    double farthest = -1e-12;
    for (int face = 0; face < n_faces; ++face) {
      const double inside = cell.chart.half_space(face)(near);
      if (inside < farthest && !cell.faces[face].empty() && cell.faces[face].front().neighbour != current) {
        exit = face;
        farthest = inside;
      }
    }
    if (exit < 0)
      break;
    current = neighbour_toward(cell, exit, position);
  }
  return current;
}
} // namespace bora::internal
