#pragma once

#include <functional>
#include <string>
#include <vector>

namespace bora::internal
{
struct StepReport;

/// A model's own files in a run's folder. The Recorder says when to write. All functions are collective.
class ResultWriter
{
public:
  virtual ~ResultWriter() = default;

  /// Called after every step, before any output of it: for means over time. The report of a new run's
  /// initial state has a step of length 0.
  virtual void follow_step(const StepReport & /*report*/) {}

  /// Adds the present state to fields.nc, and to any other files of its own.
  virtual void write_fields() = 0;

  /// Writes the present state as run_files::solution() number @p index, with its pieces.
  virtual void write_solution(unsigned index) = 0;

  /// Called before each checkpoint, which must not be ahead of the files.
  virtual void sync() = 0;

  /// Called once a run has reached its end. Returns false if there was no room to compress fields.nc.
  virtual bool finish() = 0;
};

/// Makes a whole file of one record.
inline void write_once(ResultWriter &writer)
{
  writer.write_fields();
  writer.finish();
}

/// A CSV file that gets rows at each output time.
struct ResultTable
{
  std::string file;                 ///< In the run's folder.
  std::vector<std::string> columns; ///< Those after the time. Without any there is no file.
  std::function<std::vector<std::vector<double>>()> rows; ///< Collective. The first rank's are written.
};
} // namespace bora::internal
