#pragma once

#include "discretization/space.h"

#include <map>

namespace bora::internal
{
/**
 * Hands each cell what its neighbours hold on the shared faces, projected onto its own nodes along
 * the face. It is the only place that deals with differing degrees, hanging faces, orientation and ranks, so
 * the cell kernels see none of these. At a wall or a pole a cell gets its own values back.
 *
 * Traces are stored by batch, then face, then node, then level, then lane. All levels travel in one message.
 */
class FaceExchange
{
public:
  enum class Quantity
  {
    value,
    flux ///< Per reference length, so it is rescaled where faces differ in length.
  };

  /// Valid until the space's degrees change.
  explicit FaceExchange(const Space &space, Kind nodes = Kind::pressure, int n_levels = 1);

  /// Where a batch's traces begin.
  std::size_t start(std::size_t batch) const { return batch_starts[batch]; }

  /// An array for the own traces, with room for those of other ranks, or for the neighbours' traces.
  Array<double> make_traces() const { return Array<double>(n_traces); }

  /// Sets a batch's own traces. It may read what `neighbours` held before.
  using Writer = std::function<void(std::size_t batch)>;

  /// Collective. Unless @p own is complete, @p write is called for each batch: first for those next to other
  /// ranks, whose messages then travel during the work on the rest.
  void exchange(Quantity quantity, Array<double> &own, Array<double> &neighbours,
                const Writer &write = {}) const;

  /// The two arrays of one exchange.
  struct Traces
  {
    Array<double> own;
    Array<double> neighbours;
  };

  /// As exchange(), for several @p sets of traces in one message a neighbour. @p write sets all of them.
  void exchange(Quantity quantity, const std::vector<Traces *> &sets, const Writer &write) const;

private:
  /// The values along one face, on the lowest level.
  struct Trace
  {
    int start;
    int stride;
    int size;
  };

  /// A face segment that needs more than a copy.
  struct Projection
  {
    Trace source;
    int target;
    const Matrix *matrix;
    double length_ratio;
  };

  struct Link
  {
    int rank;
    std::vector<int> sent; ///< On the lowest level.
    std::size_t first_received;
    std::size_t n_received;
    mutable Array<double> outgoing;
    mutable Array<double> incoming;
  };

  using RemoteTraces = std::map<std::pair<int, int>, Trace>;

  Trace own_trace(int cell, int face) const;
  RemoteTraces link_ranks();
  void plan_face(int cell, int face, const RemoteTraces &remote);
  void order_batches();
  template <typename Set>
  void exchange_sets(Quantity quantity, std::size_t n_sets, const Set &set, const Writer &write) const;
  void copy_own(const Array<double> &own, Array<double> &neighbours) const;
  void project(Quantity quantity, int level, const Array<double> &own, Array<double> &neighbours) const;

  const Space *space;
  Kind nodes;
  int n_levels;
  std::vector<std::size_t> batch_starts;
  std::vector<std::size_t> outer_batches; ///< Those with a cell next to another rank's.
  std::vector<std::size_t> inner_batches;
  std::vector<int> cell_starts;
  std::size_t n_own_traces = 0; ///< Those of other ranks follow, by face, node and level.
  std::size_t n_traces = 0;
  std::vector<int> sources; ///< For each of the neighbours' lowest values, the own one that it copies.
  std::vector<std::pair<int, int>> remote_copies;
  std::vector<Trace> projected_faces;
  std::vector<Projection> projections;
  std::vector<Link> links;
};
} // namespace bora::internal
