#pragma once

#include <cstddef>
#include <new>
#include <utility>
#include <vector>

namespace bora::internal
{
/// Aligns for any SIMD width, and leaves new elements unset: most work arrays are overwritten at once.
template <typename T>
struct WorkAllocator
{
  using value_type = T;
  static constexpr std::align_val_t alignment{64};

  WorkAllocator() = default;
  template <typename U>
  explicit WorkAllocator(const WorkAllocator<U> & /*other*/)
  {
  }

  T *allocate(std::size_t n) { return static_cast<T *>(::operator new(n * sizeof(T), alignment)); }
  void deallocate(T *pointer, std::size_t /*n*/) { ::operator delete(pointer, alignment); }
  void construct(T *pointer) { ::new (pointer) T; }

  bool operator==(const WorkAllocator & /*other*/) const { return true; }
  bool operator!=(const WorkAllocator & /*other*/) const { return false; }
};

template <typename T>
using Array = std::vector<T, WorkAllocator<T>>;

/// Calls `body(i)` for each i below @p size, vectorized: the calls must not depend on each other.
template <typename Body>
void for_each_index(std::size_t size, const Body &body)
{
#pragma omp simd
  for (std::size_t i = 0; i < size; ++i)
    body(i);
}

/// The array of `value(i)` for each i below @p size.
template <typename Value>
Array<double> tabulate(std::size_t size, const Value &value)
{
  Array<double> result(size);
  double *out = result.data();
  for_each_index(size, [&](std::size_t i) { out[i] = value(i); });
  return result;
}
} // namespace bora::internal
