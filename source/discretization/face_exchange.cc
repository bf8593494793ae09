#include "discretization/face_exchange.h"

#include "numerics/simd.h"
#include "process/neighbour_exchange.h"

#include <algorithm>
#include <set>

namespace bora::internal
{
namespace
{
/// A segment's share of the L2 projection from the neighbour's nodes along its face onto this cell's.
/// It is transposed, and spare rows let whole packs be loaded from its last one.
const Matrix &segment_projection(const FaceSegment &segment, int size, int neighbour_size)
{
  // The key is exact, so that a matrix does not depend on which segment asked for it first.
  static std::map<std::tuple<int, int, double, double, double, double>, Matrix> known;
  Matrix &matrix = known[{size, neighbour_size, segment.begin, segment.end, segment.neighbour_begin,
                          segment.neighbour_end}];
  if (matrix.rows() > 0)
    return matrix;

  const Rule &rule = gauss(std::max(size, neighbour_size));
  const auto mapped = [&](double begin, double end) {
    std::vector<double> points = rule.nodes;
    for (double &x : points)
      x = begin + (end - begin) * (x + 1) / 2;
    return points;
  };
  const Matrix test = interpolation(size, mapped(segment.begin, segment.end));
  const Matrix weighted(size, test.rows(), [&](int j, int q) {
    return test(q, j) * rule.weights[q] * (segment.end - segment.begin) / 2 / gauss(size).weights[j];
  });
  const Matrix product =
      weighted * interpolation(neighbour_size, mapped(segment.neighbour_begin, segment.neighbour_end));
  return matrix = {neighbour_size + lanes / 2, size,
                   [&](int k, int j) { return k < neighbour_size ? product(j, k) : 0.; }};
}
} // namespace

FaceExchange::FaceExchange(const Space &space, Kind nodes, int n_levels)
    : space(&space), nodes(nodes), n_levels(n_levels), cell_starts(space.n_cells())
{
  assert(n_levels >= 1);
  for (const Space::Batch &batch : space.batches()) {
    batch_starts.push_back(n_traces);
    for (std::size_t lane = 0; lane < batch.cells.size(); ++lane)
      cell_starts[batch.cells[lane]] = static_cast<int>(n_traces + lane);
    n_traces += n_faces * space.size_at(nodes, batch.degree) * n_levels * lanes;
  }
  n_own_traces = n_traces;
  sources.resize(n_traces / n_levels);
  for (std::size_t i = 0; i < sources.size(); ++i)
    sources[i] = static_cast<int>(i / lanes * n_levels * lanes + i % lanes);

  const RemoteTraces remote = link_ranks();
  for (int cell = 0; cell < space.n_cells(); ++cell)
    for (int face = 0; face < n_faces; ++face)
      plan_face(cell, face, remote);
  order_batches();
}

void FaceExchange::order_batches()
{
  for (std::size_t b = 0; b < space->batches().size(); ++b) {
    bool is_outer = false;
    for (const int cell : space->batches()[b].cells)
      for (const std::vector<FaceSegment> &face : space->graph()[cell].faces)
        for (const FaceSegment &segment : face)
          is_outer = is_outer || segment.neighbour >= space->n_cells();
    (is_outer ? outer_batches : inner_batches).push_back(b);
  }
}

FaceExchange::Trace FaceExchange::own_trace(int cell, int face) const
{
  const int size = space->size(nodes, cell);
  const int stride = n_levels * lanes;
  return {cell_starts[cell] + face * size * stride, stride, size};
}

FaceExchange::RemoteTraces FaceExchange::link_ranks()
{
  // Both ranks order a message's faces by cell, and the cells of one rank ascend by key on either side.
  using Faces = std::set<std::pair<int, int>>;
  std::map<int, std::pair<Faces, Faces>> shared;
  const CellGraph &graph = space->graph();
  for (int cell = 0; cell < space->n_cells(); ++cell)
    for (int face = 0; face < n_faces; ++face)
      for (const FaceSegment &segment : graph[cell].faces[face])
        if (segment.neighbour >= space->n_cells()) {
          auto &[sent, received] = shared[graph[segment.neighbour].owner];
          sent.emplace(cell, face);
          received.emplace(segment.neighbour, segment.neighbour_face);
        }

  RemoteTraces remote;
  for (const auto &[rank, faces] : shared) {
    Link link{rank, {}, n_traces, 0, {}, {}};
    for (const auto &[cell, face] : faces.first) {
      const Trace trace = own_trace(cell, face);
      for (int j = 0; j < trace.size; ++j)
        link.sent.push_back(trace.start + j * trace.stride);
    }
    for (const std::pair<int, int> &face : faces.second) {
      remote[face] = {static_cast<int>(n_traces), n_levels, space->size(nodes, face.first)};
      n_traces += remote[face].size * n_levels;
    }
    link.n_received = n_traces - link.first_received;
    links.push_back(std::move(link));
  }
  return remote;
}

void FaceExchange::plan_face(int cell, int face, const RemoteTraces &remote)
{
  const Trace target = own_trace(cell, face);
  const std::vector<FaceSegment> &segments = space->graph()[cell].faces[face];
  for (const FaceSegment &segment : segments) {
    const bool is_remote = segment.neighbour >= space->n_cells();
    const Trace source = is_remote ? remote.at({segment.neighbour, segment.neighbour_face})
                                   : own_trace(segment.neighbour, segment.neighbour_face);
    const double neighbour_length = std::abs(segment.neighbour_end - segment.neighbour_begin);
    if (segments.size() == 1 && neighbour_length == 2 && source.size == target.size) {
      for (int j = 0; j < target.size; ++j) {
        const int to = target.start + j * target.stride;
        const int from = source.start + (segment.neighbour_end > 0 ? j : source.size - 1 - j) * source.stride;
        if (is_remote)
          remote_copies.emplace_back(to, from);
        else
          sources[to / target.stride * lanes + to % lanes] = from;
      }
      return;
    }
    projections.push_back({source, target.start, &segment_projection(segment, target.size, source.size),
                           neighbour_length / (segment.end - segment.begin)});
  }
  if (!segments.empty())
    projected_faces.push_back(target);
}

template <typename Set>
void FaceExchange::exchange_sets(Quantity quantity, std::size_t n_sets, const Set &set,
                                 const Writer &write) const
{
  if (write)
    std::for_each(outer_batches.begin(), outer_batches.end(), std::cref(write));
  NeighbourExchange ranks(space->communicator());
  for (const Link &link : links) {
    link.incoming.resize(n_sets * link.n_received);
    ranks.receive(link.rank, link.incoming.data(), link.incoming.size());
    link.outgoing.resize(n_sets * link.sent.size() * n_levels);
    double *next = link.outgoing.data();
    for (std::size_t s = 0; s < n_sets; ++s)
      for (const int sent : link.sent)
        for (int level = 0; level < n_levels; ++level)
          *next++ = set(s).first[sent + level * lanes];
    ranks.send(link.rank, link.outgoing.data(), link.outgoing.size());
  }
  if (write)
    std::for_each(inner_batches.begin(), inner_batches.end(), std::cref(write));
  for (std::size_t s = 0; s < n_sets; ++s)
    copy_own(set(s).first, set(s).second);
  ranks.wait();

  for (std::size_t s = 0; s < n_sets; ++s) {
    const auto [own, neighbours] = set(s);
    assert(own.size() == n_traces && neighbours.size() == n_traces);
    for (const Link &link : links)
      std::copy_n(&link.incoming[s * link.n_received], link.n_received, &own[link.first_received]);
    for (const auto &[to, from] : remote_copies)
      for (int level = 0; level < n_levels; ++level)
        neighbours[to + level * lanes] = own[from + level];
    for (int level = 0; level < n_levels; ++level)
      project(quantity, level, own, neighbours);
  }
}

void FaceExchange::exchange(Quantity quantity, Array<double> &own, Array<double> &neighbours,
                            const Writer &write) const
{
  exchange_sets(
      quantity, 1, [&](std::size_t) { return std::make_pair(std::ref(own), std::ref(neighbours)); }, write);
}

void FaceExchange::exchange(Quantity quantity, const std::vector<Traces *> &sets, const Writer &write) const
{
  const auto set = [&](std::size_t s) {
    return std::make_pair(std::ref(sets[s]->own), std::ref(sets[s]->neighbours));
  };
  exchange_sets(quantity, sets.size(), set, write);
}

// Not for_each_index: many processors gather more slowly than they load one value at a time.
void FaceExchange::copy_own(const Array<double> &own, Array<double> &neighbours) const
{
  double *to = neighbours.data();
  for (std::size_t first = 0; first < sources.size(); first += lanes) {
    const int *offsets = &sources[first];
    const double *from = own.data();
    for (int level = 0; level < n_levels; ++level, from += lanes, to += lanes)
#pragma GCC unroll 8
      for (int lane = 0; lane < lanes; ++lane)
        to[lane] = from[offsets[lane]];
  }
}

void FaceExchange::project(Quantity quantity, int level, const Array<double> &own,
                           Array<double> &neighbours) const
{
  std::size_t next = 0;
  for (const Trace &face : projected_faces) {
    std::array<Pack, packs_for(max_size)> sum;
    sum.fill(0.);
    for (; next < projections.size() && projections[next].target == face.start; ++next) {
      // On a reduced mesh each segment has a matrix of its own, which has left the cache since its last use.
      if (next + 16 < projections.size()) {
        __builtin_prefetch(projections[next + 16].matrix);
        for (int i = 0; i < face.size * face.size + 8; i += 8)
          __builtin_prefetch(projections[next + 8].matrix->data() + i);
      }
      const Projection &projection = projections[next];
      const bool is_remote = static_cast<std::size_t>(projection.source.start) >= n_own_traces;
      const double *source = &own[projection.source.start + level * (is_remote ? 1 : lanes)];
      with_size<2>(projection.source.size, [&](auto size) {
        for (int p = 0; p < packs_for(face.size); ++p) {
          const double *column = projection.matrix->data() + p * lanes;
          Pack part(0.);
#pragma GCC unroll 16
          for (int k = 0; k < decltype(size)::value; ++k)
            part += source[k * projection.source.stride] * Pack::load_unaligned(column + k * face.size);
          sum[p] += (quantity == Quantity::flux ? projection.length_ratio : 1.) * part;
        }
      });
    }
    for (int j = 0; j < face.size; ++j)
      neighbours[face.start + j * face.stride + level * lanes] = as_numbers(sum.data())[j];
  }
}
} // namespace bora::internal
