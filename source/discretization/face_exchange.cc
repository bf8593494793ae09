#include "discretization/face_exchange.h"

#include "numerics/overlap.h"
#include "process/neighbour_exchange.h"

#include <algorithm>
#include <set>

namespace bora::internal
{
namespace
{
double neighbour_length(const FaceSegment &segment)
{
  return std::abs(segment.neighbour_end - segment.neighbour_begin);
}
} // namespace

template <typename Real>
BasicFaceExchange<Real>::BasicFaceExchange(const Space &space, Kind nodes, int n_levels)
    : space(&space), nodes(nodes), n_levels(n_levels), cell_starts(space.n_cells()),
      gathered(max_size * n_levels)
{
  assert(n_levels >= 1);
  for (const Space::Batch &batch : space.batches(precision_of<Real>)) {
    batch_starts.push_back(n_traces);
    for (std::size_t lane = 0; lane < batch.cells.size(); ++lane)
      cell_starts[batch.cells[lane]] = n_traces + lane;
    n_traces += n_faces * space.size_at(nodes, batch.degree) * n_levels * width;
  }
  const RemoteTraces remote = link_ranks();
  for (const Space::Batch &batch : space.batches(precision_of<Real>))
    for (int face = 0; face < n_faces; ++face)
      plan_face(batch, face, remote);
  order_batches();
}

template <typename Real>
void BasicFaceExchange<Real>::order_batches()
{
  for (std::size_t b = 0; b < batch_starts.size(); ++b) {
    bool is_outer = false;
    for (const int cell : space->batches(precision_of<Real>)[b].cells)
      for (const std::vector<FaceSegment> &face : space->graph()[cell].faces)
        for (const FaceSegment &segment : face)
          is_outer = is_outer || segment.neighbour >= space->n_cells();
    (is_outer ? outer_batches : inner_batches).push_back(b);
  }
}

template <typename Real>
auto BasicFaceExchange<Real>::own_trace(int cell, int face) const -> Trace
{
  const int size = space->size(nodes, cell);
  return {cell_starts[cell] / width + face * size * n_levels, static_cast<int>(cell_starts[cell] % width),
          size};
}

template <typename Real>
auto BasicFaceExchange<Real>::trace_behind(const FaceSegment &segment, const RemoteTraces &remote) const
    -> Trace
{
  return segment.neighbour >= space->n_cells() ? remote.at({segment.neighbour, segment.neighbour_face})
                                               : own_trace(segment.neighbour, segment.neighbour_face);
}

template <typename Real>
auto BasicFaceExchange<Real>::link_ranks() -> RemoteTraces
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
  std::map<int, Trace> latest; // By size.
  for (const auto &[rank, faces] : shared) {
    Link link{rank, {}, {}, {}, {}};
    for (const auto &[cell, face] : faces.first)
      link.sent.push_back(own_trace(cell, face));
    for (const std::pair<int, int> &face : faces.second) {
      const int size = space->size(nodes, face.first);
      Trace &trace = latest[size];
      if (trace.size == 0 || ++trace.lane == width) {
        trace = {n_traces / width, 0, size};
        n_traces += size * n_levels * width;
      }
      link.received.push_back(remote[face] = trace);
    }
    links.push_back(std::move(link));
  }
  return remote;
}

template <typename Real>
void BasicFaceExchange<Real>::add_lane(std::vector<Move> &moves, std::size_t first, const Trace &from,
                                       const Trace &to, bool is_reversed)
{
  auto move = std::find_if(moves.begin() + first, moves.end(), [&](const Move &known) {
    return known.from == from.first_pack && known.is_reversed == is_reversed;
  });
  if (move == moves.end())
    move = moves.insert(move, {{},
                               xsimd::batch_bool<Real>(false),
                               from.first_pack,
                               to.first_pack,
                               from.size,
                               is_reversed,
                               moves.size() == first});
  Pack lane(0.);
  as_numbers(&lane)[to.lane] = 1;
  move->targets = move->targets || lane > Pack(0.);
  move->sources[to.lane] = from.lane;
}

template <typename Real>
void BasicFaceExchange<Real>::plan_face(const Space::Batch &batch, int face, const RemoteTraces &remote)
{
  const std::size_t first_copy = copies.size();
  std::vector<std::array<const FaceSegment *, width>> projected; // By their order along the face.
  Trace target = own_trace(batch.cells.front(), face);
  for (int &lane = target.lane; lane < width; ++lane) {
    const std::vector<FaceSegment> wall;
    const std::vector<FaceSegment> &segments =
        lane < static_cast<int>(batch.cells.size()) ? space->graph()[batch.cells[lane]].faces[face] : wall;
    const Trace source = segments.empty() ? target : trace_behind(segments.front(), remote);
    if (segments.empty() ||
        (segments.size() == 1 && neighbour_length(segments.front()) == 2 && source.size == target.size)) {
      add_lane(copies, first_copy, source, target, !segments.empty() && segments.front().neighbour_end < 0);
      continue;
    }
    projected.resize(std::max(projected.size(), segments.size()));
    for (std::size_t s = 0; s < segments.size(); ++s)
      projected[s][lane] = &segments[s];
  }
  if (copies.size() == first_copy)
    copies.push_back(
        {{}, xsimd::batch_bool<Real>(false), target.first_pack, target.first_pack, target.size, false, true});
  for (const auto &segments : projected)
    plan_projection(target, segments, remote);
}

template <typename Real>
void BasicFaceExchange<Real>::plan_projection(const Trace &face,
                                              const std::array<const FaceSegment *, width> &segments,
                                              const RemoteTraces &remote)
{
  Projection projection{0., face.first_pack, face.size, 0, 0};
  const std::size_t first_move = gathering.size();
  for (int lane = 0; lane < width; ++lane)
    if (const FaceSegment *segment = segments[lane]) {
      const Trace source = trace_behind(*segment, remote);
      add_lane(gathering, first_move, source, {0, lane, 0}, false);
      projection.source_size = std::max(projection.source_size, source.size);
      as_numbers(&projection.length_ratios)[lane] =
          static_cast<Real>(neighbour_length(*segment) / (segment->end - segment->begin));
    }
  projection.end_move = gathering.size();
  projections.push_back(projection);

  const std::size_t first = matrices.size();
  matrices.resize(first + face.size * projection.source_size, Pack(0.));
  for (int lane = 0; lane < width; ++lane)
    if (const FaceSegment *segment = segments[lane]) {
      const Matrix &matrix =
          overlap_projection({segment->begin, segment->end, segment->neighbour_begin, segment->neighbour_end},
                             space->size(nodes, segment->neighbour), face.size);
      for (int j = 0; j < face.size; ++j)
        for (int k = 0; k < matrix.columns(); ++k)
          as_numbers(&matrices[first + j * projection.source_size + k])[lane] =
              static_cast<Real>(matrix(j, k));
    }
}

template <typename Real>
template <typename Set>
void BasicFaceExchange<Real>::exchange_sets(FaceQuantity quantity, std::size_t n_sets, const Set &set,
                                            const Writer &write) const
{
  // Calls `visit(value, number)` for the values of some traces in all sets, and returns their count.
  const auto for_each_value = [&](const std::vector<Trace> &traces, const auto &visit) {
    std::size_t number = 0;
    for (std::size_t s = 0; s < n_sets; ++s)
      for (const Trace &trace : traces) {
        Real *values = &set(s).first[trace.first_pack * width + trace.lane];
        for (int i = 0, end = trace.size * n_levels; i < end; ++i)
          visit(values[i * width], number++);
      }
    return number;
  };
  const auto nothing = [](Real, std::size_t) {};

  if (write)
    std::for_each(outer_batches.begin(), outer_batches.end(), std::cref(write));
  NeighbourExchange ranks(space->communicator());
  for (const Link &link : links) {
    link.incoming.resize(for_each_value(link.received, nothing));
    ranks.receive(link.rank, link.incoming.data(), link.incoming.size());
    link.outgoing.resize(for_each_value(link.sent, nothing));
    for_each_value(link.sent, [to = link.outgoing.data()](Real value, std::size_t i) { to[i] = value; });
    ranks.send(link.rank, link.outgoing.data(), link.outgoing.size());
  }
  if (write)
    std::for_each(inner_batches.begin(), inner_batches.end(), std::cref(write));
  ranks.wait();
  for (const Link &link : links)
    for_each_value(link.received,
                   [from = link.incoming.data()](Real &value, std::size_t i) { value = from[i]; });

  for (std::size_t s = 0; s < n_sets; ++s) {
    assert(set(s).first.size() == n_traces && set(s).second.size() == n_traces);
    const Pack *own = as_packs(set(s).first.data());
    Pack *neighbours = as_packs(set(s).second.data());
    for (const Move &move : copies)
      run(move, own + move.from, neighbours + move.to);
    project(quantity, own, neighbours);
  }
}

template <typename Real>
void BasicFaceExchange<Real>::exchange(FaceQuantity quantity, Array<Real> &own, Array<Real> &neighbours,
                                       const Writer &write) const
{
  exchange_sets(
      quantity, 1, [&](std::size_t) { return std::make_pair(std::ref(own), std::ref(neighbours)); }, write);
}

template <typename Real>
void BasicFaceExchange<Real>::exchange(FaceQuantity quantity, const std::vector<Traces *> &sets,
                                       const Writer &write) const
{
  const auto set = [&](std::size_t s) {
    return std::make_pair(std::ref(sets[s]->own), std::ref(sets[s]->neighbours));
  };
  exchange_sets(quantity, sets.size(), set, write);
}

template <typename Real>
inline void BasicFaceExchange<Real>::run(const Move &move, const Pack *from, Pack *to) const
{
  const Move copy = move; // Which the stores cannot alias.
  const int length = copy.is_reversed ? n_levels : n_levels * copy.size;
  const int count = copy.is_reversed ? copy.size : 1;
  for (int part = 0; part < count; ++part, to += length) {
    const Pack *source = from + (count - 1 - part) * length;
    if (copy.is_first)
      for (int i = 0; i < length; ++i)
        to[i] = select(copy.targets, permuted(source[i], copy.sources), Pack(0.));
    else
      for (int i = 0; i < length; ++i)
        to[i] = select(copy.targets, permuted(source[i], copy.sources), to[i]);
  }
}

template <typename Real>
void BasicFaceExchange<Real>::project(FaceQuantity quantity, const Pack *own, Pack *neighbours) const
{
  const Pack *matrix = matrices.data();
  std::size_t next = 0;
  for (const Projection &projection : projections) {
    std::fill(gathered.begin() + gathering[next].size * n_levels,
              gathered.begin() + projection.source_size * n_levels, Pack(0.));
    for (; next < projection.end_move; ++next)
      run(gathering[next], own + gathering[next].from, gathered.data());
    const auto is_used = projection.length_ratios > Pack(0.);
    const Pack factor = quantity == FaceQuantity::flux ? projection.length_ratios : Pack(1.);
    with_size<2>(projection.source_size, [&](auto size) {
      constexpr int n = decltype(size)::value;
      const Pack *source = gathered.data();
      Pack *target = neighbours + projection.to;
      for (int j = 0, levels = n_levels; j < projection.size; ++j, matrix += n)
        for (int level = 0; level < levels; ++level, ++target) {
          Pack sum(0.);
          for (int k = 0; k < n; ++k)
            sum = fma(matrix[k], source[k * levels + level], sum);
          *target = select(is_used, fma(factor, sum, *target), *target);
        }
    });
  }
}

template class BasicFaceExchange<double>;
template class BasicFaceExchange<float>;
} // namespace bora::internal
