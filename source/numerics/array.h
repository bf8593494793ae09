#pragma once

#include <cmath>
#include <cstddef>
#include <cstring>
#include <new>
#include <utility>
#include <vector>

namespace bora::internal
{
/// Asks the system to back some large memory with huge pages, which spares the address translation's cache.
void prefer_huge_pages(void *memory, std::size_t bytes);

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

  T *allocate(std::size_t n)
  {
    constexpr std::size_t large = 1U << 18U;
    void *memory = ::operator new(n * sizeof(T), alignment);
    if (n * sizeof(T) >= large)
      prefer_huge_pages(memory, n * sizeof(T));
    return static_cast<T *>(memory);
  }
  void deallocate(T *pointer, std::size_t /*n*/) { ::operator delete(pointer, alignment); }
  void construct(T *pointer) { ::new (pointer) T; }

  bool operator==(const WorkAllocator & /*other*/) const { return true; }
  bool operator!=(const WorkAllocator & /*other*/) const { return false; }
};

template <typename T>
using Array = std::vector<T, WorkAllocator<T>>;

/// Gives a work @p array at least this @p size.
template <typename Container>
void grow(Container &array, std::size_t size)
{
  if (array.size() < size)
    array.resize(size);
}

/// Whether some @p values are all +0. It stops at the first that is not.
template <typename Real>
bool are_zeros(const Real *values, std::size_t count)
{
  return values[0] == 0 && !std::signbit(values[0]) &&
         std::memcmp(values, values + 1, (count - 1) * sizeof(Real)) == 0;
}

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
