#pragma once

#include <iosfwd>
#include <string>

namespace bora::internal
{
/// Tells how far a run has come: in one line that is rewritten on a terminal, in occasional lines in a log.
class Progress
{
public:
  /// The times are simulated seconds. A resumed run starts at its checkpoint's time.
  Progress(std::ostream &out, bool on_terminal, double start_time, double end_time);
  ~Progress() { end_line(); }
  Progress(const Progress &) = delete;
  Progress &operator=(const Progress &) = delete;

  static bool standard_output_is_terminal();

  /// Call it after every step, with the wall time since the run was at its start time.
  void update(double time, unsigned long step, double wall_seconds);

  /// Call it before printing anything else.
  void end_line();

private:
  std::string line(double time, unsigned long step, double wall_seconds) const;

  std::ostream &out;
  bool on_terminal;
  double start_time;
  double end_time;
  double next_report = 0; ///< In wall seconds.
  bool line_is_open = false;
};
} // namespace bora::internal
