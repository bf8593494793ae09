#include "output/progress.h"

#include <bora/base/constants.h>
#include <bora/base/errors.h>

#include "text/number_text.h"

#include <sys/ioctl.h>
#include <unistd.h>

#include <algorithm>
#include <cmath>
#include <iomanip>

namespace bora::internal
{
namespace
{
constexpr double seconds_per_hour = 3600;

struct Unit
{
  double seconds;
  const char *name;
};

Unit unit_for(double duration)
{
  if (duration >= 2 * seconds_per_day)
    return {seconds_per_day, "days"};
  return duration >= 2 * seconds_per_hour ? Unit{seconds_per_hour, "h"} : Unit{1, "s"};
}

/// As h:mm:ss.
std::string clock_text(double duration)
{
  const auto seconds = static_cast<unsigned>(std::clamp(std::round(duration), 0., 1e9));
  return text(seconds / 3600, ':', zero_padded(seconds / 60 % 60, 2), ':', zero_padded(seconds % 60, 2));
}
} // namespace

Progress::Progress(std::ostream &out, bool on_terminal, double start_time, double end_time)
    : out(out), on_terminal(on_terminal), start_time(start_time), end_time(end_time)
{
}

bool Progress::standard_output_is_terminal()
{
  // mpirun gives each rank a terminal without a size, even when its own output goes to a file.
  winsize size{};
  return ::ioctl(STDOUT_FILENO, TIOCGWINSZ, &size) == 0 && size.ws_col > 0;
}

void Progress::update(double time, unsigned long step, double wall_seconds)
{
  if (wall_seconds < next_report && time < end_time)
    return;
  // The lines of a log thin out as the run goes on, so that days of it stay readable.
  next_report = wall_seconds + (on_terminal ? 0.2 : std::clamp(wall_seconds / 10, 5., 600.));
  if (on_terminal)
    out << '\r' << line(time, step, wall_seconds) << "\033[K" << std::flush;
  else
    out << line(time, step, wall_seconds) << std::endl;
  line_is_open = on_terminal;
}

void Progress::end_line()
{
  if (line_is_open)
    out << std::endl;
  line_is_open = false;
}

std::string Progress::line(double time, unsigned long step, double wall_seconds) const
{
  const Unit unit = unit_for(end_time);
  std::string position = text(std::fixed, std::setprecision(2), time / unit.seconds, " of ",
                              end_time / unit.seconds, ' ', unit.name, " | step ", step);
  if (time <= start_time || wall_seconds <= 0)
    return position;
  const double speed = (time - start_time) / wall_seconds;
  const double per_minute = 60 * speed / unit.seconds;
  return text(position, " | ", std::fixed, std::setprecision(per_minute < 10 ? 3 : 1), per_minute, ' ',
              unit.name, "/min | ", clock_text((end_time - time) / speed), " left");
}
} // namespace bora::internal
