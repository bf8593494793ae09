#pragma once

/// @file Names of the deal.II classes in Bora's interfaces. Include deal.II's own headers to use them.

/// @cond
namespace dealii
{
template <int, int>
class Triangulation;
template <int, int>
class DoFHandler;
template <int, int>
class Mapping;
namespace hp
{
template <int>
class QCollection;
}
namespace MemorySpace
{
struct Host;
}
namespace LinearAlgebra::distributed
{
template <typename, typename>
class Vector;
}
} // namespace dealii
/// @endcond

namespace bora
{
/// A field's Legendre coefficients, as deal.II numbers them. It has no ghost entries.
using DistributedVector = dealii::LinearAlgebra::distributed::Vector<double, dealii::MemorySpace::Host>;
} // namespace bora
