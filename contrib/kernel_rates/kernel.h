#pragma once

#include <functional>
#include <vector>

namespace bora::internal
{
/// A piece of work to be timed, with its counted cost.
struct Kernel
{
  const char *name;
  double flops;
  double bytes; ///< Of the arrays that it streams; 0 if its data stay in the first-level cache.
  std::function<void()> run;
  double seconds = 1e300;
};

/// Those of the three-dimensional model, on the cubed sphere of 8 at degree 4, with five layers of degree 3.
std::vector<Kernel> atmosphere_kernels();
} // namespace bora::internal
