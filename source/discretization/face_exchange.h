#pragma once

#include "discretization/space.h"
#include "numerics/transpose.h"

#include <map>

namespace bora::internal
{
enum class FaceQuantity
{
  value,
  flux ///< Per reference length, so it is rescaled where faces differ in length.
};

/**
 * Hands each cell what its neighbours hold on the shared faces, projected onto its own nodes along
 * the face. It is the only place that deals with differing degrees, hanging faces, orientation and ranks, so
 * the cell kernels see none of these. At a wall or a pole a cell gets its own values back.
 *
 * Traces are stored by batch, then face, then node, then level, then lane. All levels travel in one message.
 */
template <typename Real>
class BasicFaceExchange
{
public:
  using Pack = PackOf<Real>;

  /// Valid until the space's degrees change.
  explicit BasicFaceExchange(const Space &space, Kind nodes = Kind::pressure, int n_levels = 1);

  /// Where a batch's traces begin.
  std::size_t start(std::size_t batch) const { return batch_starts[batch]; }

  /// An array for the own traces, with room for those of other ranks, or for the neighbours' traces.
  Array<Real> make_traces() const { return Array<Real>(n_traces, 0); }

  /// Sets a batch's own traces. It may read what `neighbours` held before.
  using Writer = std::function<void(std::size_t batch)>;

  /// Collective. Unless @p own is complete, @p write is called for each batch: first for those next to other
  /// ranks, whose messages then travel during the work on the rest.
  void exchange(FaceQuantity quantity, Array<Real> &own, Array<Real> &neighbours,
                const Writer &write = {}) const;

  /// The two arrays of one exchange.
  struct Traces
  {
    Array<Real> own;
    Array<Real> neighbours;
  };

  /// As exchange(), for several @p sets of traces in one message a neighbour. @p write sets all of them.
  void exchange(FaceQuantity quantity, const std::vector<Traces *> &sets, const Writer &write) const;

private:
  static constexpr int width = lanes_of<Real>;

  /// The values along one face: in one lane of `size` times n_levels packs.
  struct Trace
  {
    std::size_t first_pack;
    int lane;
    int size;
  };

  /// Fills some lanes of one face's packs from those of another face.
  struct Move
  {
    LaneNumbers<Real> sources;
    xsimd::batch_bool<Real> targets;
    std::size_t from;
    std::size_t to;
    int size;
    bool is_reversed;
    bool is_first; ///< Then it clears the other lanes.
  };

  /// One segment of a face in each lane, where a copy will not do. Its moves gather the sources.
  struct Projection
  {
    Pack length_ratios; ///< Zero in the lanes that have no such segment.
    std::size_t to;
    int size;
    int source_size; ///< The largest.
    std::size_t end_move;
  };

  struct Link
  {
    int rank;
    std::vector<Trace> sent;
    std::vector<Trace> received;
    mutable Array<Real> outgoing;
    mutable Array<Real> incoming;
  };

  using RemoteTraces = std::map<std::pair<int, int>, Trace>;

  Trace own_trace(int cell, int face) const;
  Trace trace_behind(const FaceSegment &segment, const RemoteTraces &remote) const;
  RemoteTraces link_ranks();
  void plan_face(const Space::Batch &batch, int face, const RemoteTraces &remote);
  void plan_projection(const Trace &face, const std::array<const FaceSegment *, width> &segments,
                       const RemoteTraces &remote);

  /// Adds a lane to the @p moves from number @p first on.
  static void add_lane(std::vector<Move> &moves, std::size_t first, const Trace &from, const Trace &to,
                       bool is_reversed);

  void order_batches();
  template <typename Set>
  void exchange_sets(FaceQuantity quantity, std::size_t n_sets, const Set &set, const Writer &write) const;
  void run(const Move &move, const Pack *from, Pack *to) const;
  void project(FaceQuantity quantity, const Pack *own, Pack *neighbours) const;

  const Space *space;
  Kind nodes;
  int n_levels;
  std::vector<std::size_t> batch_starts;
  std::vector<std::size_t> outer_batches; ///< Those with a cell next to another rank's.
  std::vector<std::size_t> inner_batches;
  std::vector<std::size_t> cell_starts;
  std::size_t n_traces = 0; ///< Those of other ranks follow the own ones, in the same layout.

  std::vector<Move> copies;
  std::vector<Move> gathering;
  std::vector<Projection> projections;
  Array<Pack> matrices; ///< Of one projection after another.
  mutable Array<Pack> gathered;
  std::vector<Link> links;
};

using FaceExchange = BasicFaceExchange<double>;
} // namespace bora::internal
