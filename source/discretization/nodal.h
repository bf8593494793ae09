#pragma once

#include "numerics/array.h"

#include <cassert>
#include <cstddef>

namespace bora::internal
{
/// The polynomial spaces of a cell of degree p.
enum class Kind
{
  pressure,  ///< Degree p: depth, Exner pressure, tracers.
  velocity,  ///< Degree p or p + 1: velocity, potential temperature.
  trajectory ///< Degree p + 1: the conforming wind and the departure points.
};

/// The length of a Nodal array, which remembers the Kind of nodes that it counts. Space::n_nodes() gives it.
struct NodeCount
{
  Kind kind = Kind::pressure;
  std::size_t count = 0;

  // NOLINTNEXTLINE(google-explicit-constructor): it serves wherever a length does.
  operator std::size_t() const { return count; }
  bool matches(const NodeCount &other) const { return kind == other.kind && count == other.count; }
};

/**
 * Values at the Gauss nodes of one Kind, in all own cells. The cells of a Space::Batch are interleaved, one
 * in each SIMD lane, so pointwise work is a plain loop. Spare lanes hold harmless values of no weight.
 *
 * Its length is a NodeCount, so an array that is made like another is of the same Kind. Operators and fields
 * refuse the wrong Kind. In a debug build, so does indexing within for_each_index() and tabulate().
 */
class Nodal : public Array<double>
{
public:
  Nodal() = default;

  /// Leaves the values unset.
  explicit Nodal(NodeCount nodes) : Array<double>(nodes.count), node_kind(nodes.kind) {}
  Nodal(NodeCount nodes, double value) : Array<double>(nodes.count, value), node_kind(nodes.kind) {}

  NodeCount size() const { return {node_kind, Array<double>::size()}; }

  void resize(NodeCount nodes)
  {
    Array<double>::resize(nodes.count);
    node_kind = nodes.kind;
  }

  void assign(NodeCount nodes, double value)
  {
    Array<double>::assign(nodes.count, value);
    node_kind = nodes.kind;
  }

  double &operator[](std::size_t i)
  {
    assert(admits(i));
    return data()[i];
  }

  const double &operator[](std::size_t i) const
  {
    assert(admits(i));
    return data()[i];
  }

  /// While it lives in a debug build, only arrays of these @p nodes may be indexed.
  class Loop
  {
  public:
#ifdef NDEBUG
    explicit Loop(const NodeCount & /*nodes*/) {}
#else
    explicit Loop(const NodeCount &nodes)
    {
      looping = &nodes;
    }
    Loop(const Loop &) = delete;
    Loop &operator=(const Loop &) = delete;
    ~Loop()
    {
      looping = nullptr;
    }
#endif
  };

private:
  bool admits(std::size_t i) const
  {
    return i < size() && (looping == nullptr || looping->matches(size()));
  }

  static inline const NodeCount *looping = nullptr;
  Kind node_kind = Kind::pressure;
};

/// Calls `body(i)` for each of the @p nodes, vectorized: the calls must not depend on each other.
template <typename Body>
void for_each_index(NodeCount nodes, const Body &body)
{
  [[maybe_unused]] const Nodal::Loop loop(nodes);
  for_each_index(nodes.count, body);
}

/// The array of `value(i)` at the @p nodes.
template <typename Value>
Nodal tabulate(NodeCount nodes, const Value &value)
{
  Nodal result(nodes);
  double *out = result.data();
  for_each_index(nodes, [&](std::size_t i) { out[i] = value(i); });
  return result;
}
} // namespace bora::internal
