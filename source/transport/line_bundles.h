#pragma once

#include "numerics/simd.h"
#include "transport/sweep_plan.h"

namespace bora::internal
{
/// The lines of a SweepPlan whose cells have one size, bundled so that lines of one shape fill the SIMD
/// lanes.
struct LineBundles
{
  explicit LineBundles(SweepPlan sweep_plan, int n_own_cells);

  template <typename T>
  using ByLane = std::array<T, lanes>;

  struct Bundle
  {
    int n_cells;
    int first; ///< These four are as in Line.
    int end;
    int first_source;
    int end_source;

    /// Along the lines: each node's number, counted through the cells in the order of their slots. Spare
    /// lanes repeat the last line.
    std::vector<ByLane<int>> nodes;
    Array<Pack> cosines; ///< See SweepPlan::Turns.
    Array<Pack> sines;

    /// By cell: the reference direction along the line, and -1 if the line runs against it or else 1.
    std::vector<ByLane<int>> directions;
    Array<Pack> senses;
  };

  SweepPlan plan;
  std::vector<Bundle> bundles;

  /// A sweep works in place. So where a ghost is an own cell of another run, it is read from a copy: these
  /// are the slots of the originals and of their copies.
  std::vector<std::pair<int, int>> copies;
  int n_slots;
};
} // namespace bora::internal
