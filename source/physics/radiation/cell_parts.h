#pragma once

#include "columns/volume_field.h"

namespace bora::internal
{
/// A cell as a few overlapping parts. A node's weights in them fall linearly from one part's centre to the
/// next, and serve both ways: to take the parts' means, and to bring values back to the nodes. So integrals
/// are kept.
class CellParts
{
public:
  /// At most so many in each direction, and no more than half the nodes.
  CellParts(const Space &space, int cell, int most);

  int size() const { return n_parts * n_parts; }

  /// Over one @p part, of `value(node)` for the entries of a Nodal array.
  template <typename Value>
  double mean(int part, const Value &value) const
  {
    double sum = 0;
    for (const auto &[node, weight, share] : members[part])
      sum += share * value(node);
    return sum;
  }

  /// Sets level @p k of a @p field from `value(part)`.
  template <typename Value>
  void spread(const Value &value, VolumeField &field, int k) const
  {
    for (const std::vector<Member> &nodes : members)
      for (const Member &member : nodes)
        field.at(member.node, k) = 0;
    for (int part = 0; part < size(); ++part) {
      const double own = value(part);
      for (const Member &member : members[part])
        field.at(member.node, k) += member.weight * own;
    }
  }

private:
  struct Member
  {
    std::size_t node;
    double weight;
    double share; ///< In the part's mean.
  };

  int n_parts;
  std::vector<std::vector<Member>> members;
};
} // namespace bora::internal
