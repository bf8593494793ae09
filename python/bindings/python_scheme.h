#pragma once

#include <bora/physics/block_physics.h>

#include "fields/block.h"

#include <pybind11/numpy.h>

#include <exception>

namespace bora::python
{
namespace py = pybind11;

/// What Python sees of a Block, for the length of one call. Its arrays show the block's own memory.
class BlockHandle
{
public:
  explicit BlockHandle(internal::Block &block) : pointer(&block) {}

  void close() { pointer = nullptr; }

  /// Throws once the call has ended.
  internal::Block &block() const;

  /// By level and column. It is read-only unless schemes may change the field.
  py::array field(const std::string &name) const;

  /// One of ColumnBlock's views, by its name.
  py::array member(const std::string &name) const;

private:
  /// With no @p n_levels it has one dimension.
  py::array view(const double *values, int n_levels, bool is_writable) const;

  internal::Block *pointer;
};

/// A scheme as Python describes it.
struct SchemeSpec
{
  std::string name;
  py::function advance; ///< Takes a BlockHandle and the step.
  std::vector<FieldSpec> fields;
  std::vector<std::string> required;
  double interval;
};

/// Calls a Python function in a scheme's turn.
class PythonScheme : public BlockPhysics, public internal::WideBlocks
{
public:
  /// The text that all ranks get from a KeyboardInterrupt in the function.
  static constexpr const char *interruption = "Another rank was interrupted.";

  /// What the function raises is kept in @p raised, since only its text reaches the other ranks.
  PythonScheme(const SchemeSpec &spec, std::exception_ptr &raised) : spec(spec), raised(raised) {}

  void declare_fields(FieldRegistry &fields) const override;
  void advance(ColumnBlock &block, double step) const override;
  double interval() const override { return spec.interval; }

private:
  const SchemeSpec &spec;
  std::exception_ptr &raised;
};
} // namespace bora::python
