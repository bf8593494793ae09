#pragma once

#include "numerics/tensor_product.h"

/// @file The pieces of a collocated DG derivative with numerical fluxes, for one cell in each lane.

namespace bora::internal
{
/// One direction's matrices for @p n nodes.
struct WeakLine
{
  static const WeakLine &get(int size);

  KernelMatrix ends; ///< 2 × n.
  KernelMatrix
      slope; ///< n × (n + 2): the weak derivative, from the nodes and the numerical values at both ends.
};

/// The index of a node that is number @p along in @p direction and number @p across in the other.
constexpr int node_at(int direction, int n, int along, int across)
{
  return direction == 0 ? across * n + along : along * n + across;
}

/// Sets the values on the two faces across @p direction, times a sign for each.
template <int direction, int n, int first_sign, int second_sign>
void trace(const double *ends, const Pack *values, Pack *all_faces)
{
  for (int l = 0; l < n; ++l)
    multiply_line<2, n>(
        ends, [&](int k) { return values[node_at(direction, n, k, l)]; },
        [&](int side, const Pack &value) {
          all_faces[(2 * direction + side) * n + l] =
              (side == 0 ? first_sign : second_sign) > 0 ? value : -value;
        });
}

/// Hands the weak derivative to `store(node, value)`. `on_face(index)` is the numerical value on a face node.
template <int direction, int n, typename OnFace, typename Store>
void differentiate(const double *slope, const Pack *values, const OnFace &on_face, const Store &store)
{
  for (int l = 0; l < n; ++l)
    multiply_line<n, n + 2>(
        slope,
        [&](int k) {
          return k < n ? values[node_at(direction, n, k, l)] : on_face(2 * direction + k - n, l);
        },
        [&](int k, const Pack &value) { store(node_at(direction, n, k, l), value); });
}

/// Interpolates or projects a cell's values onto another number of nodes, and hands them to `store`.
template <int from, int to, typename Store>
void resample(const double *matrix, const Pack *values, const Store &store)
{
  if constexpr (from == to) {
    for (int node = 0; node < to * to; ++node)
      store(node, values[node]);
  } else {
    std::array<Pack, from * to> lines;
    for (int l = 0; l < from; ++l)
      multiply_line<to, from>(
          matrix, [&](int k) { return values[l * from + k]; },
          [&](int i, const Pack &value) { lines[l * to + i] = value; });
    for (int i = 0; i < to; ++i)
      multiply_line<to, from>(
          matrix, [&](int l) { return lines[l * to + i]; },
          [&](int j, const Pack &value) { store(j * to + i, value); });
  }
}
} // namespace bora::internal
