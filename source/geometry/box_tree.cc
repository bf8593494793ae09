#define BOOST_ALLOW_DEPRECATED_HEADERS // Boost.Geometry 1.74 includes some itself.

#include "geometry/box_tree.h"

#include <boost/geometry/algorithms/intersects.hpp>
#include <boost/geometry/geometries/box.hpp>
#include <boost/geometry/geometries/point.hpp>
#include <boost/geometry/index/rtree.hpp>
#include <boost/geometry/strategies/strategies.hpp>
#include <boost/iterator/function_output_iterator.hpp>

namespace bora::internal
{
namespace
{
namespace geometry = boost::geometry;
using TreeBox = geometry::model::box<geometry::model::point<double, 3, geometry::cs::cartesian>>;
using Entry = std::pair<TreeBox, int>;

TreeBox shifted(const Box &box, double shift)
{
  return {{box.lower.x + shift, box.lower.y, box.lower.z}, {box.upper.x + shift, box.upper.y, box.upper.z}};
}
} // namespace

struct BoxTree::Tree : geometry::index::rtree<Entry, geometry::index::linear<8>>
{
  using rtree::rtree;
};

BoxTree::BoxTree(const std::vector<Box> &boxes, double period) : period(period)
{
  std::vector<Entry> entries;
  for (std::size_t i = 0; i < boxes.size(); ++i)
    if (boxes[i].lower.x <= boxes[i].upper.x)
      entries.emplace_back(shifted(boxes[i], 0), i);
  tree = std::make_shared<Tree>(entries);
}

std::vector<int> BoxTree::meeting(const Box &box) const
{
  std::vector<int> found;
  const int images = period > 0 ? 1 : 0;
  for (int image = -images; image <= images; ++image)
    tree->query(
        geometry::index::intersects(shifted(box, image * period)),
        boost::make_function_output_iterator([&](const Entry &entry) { found.push_back(entry.second); }));
  std::sort(found.begin(), found.end());
  found.erase(std::unique(found.begin(), found.end()), found.end());
  return found;
}
} // namespace bora::internal
