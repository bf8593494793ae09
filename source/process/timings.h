#pragma once

#include <chrono>
#include <map>
#include <string>

namespace bora::internal
{
/// This rank's wall time by phase. Unlike deal.II's TimerOutput, it never synchronizes the ranks.
class Timings
{
public:
  struct Phase
  {
    double seconds = 0;
    long calls = 0;
  };

  /// Charges its lifetime to a phase, less that of the scopes inside it.
  class Scope
  {
  public:
    Scope(Timings &timings, const char *name) : timings(timings), outer(timings.enter(&timings.phases[name]))
    {
      ++timings.current->calls;
    }
    Scope(const Scope &) = delete;
    Scope &operator=(const Scope &) = delete;
    ~Scope() { timings.enter(outer); }

  private:
    Timings &timings;
    Phase *outer;
  };

  /// Charges time that was measured elsewhere.
  void add(const char *name, double seconds)
  {
    phases[name] = {phases[name].seconds + seconds, phases[name].calls + 1};
  }

  const std::map<std::string, Phase> &by_phase() const { return phases; }

  /// Seconds on a steady clock.
  static double now()
  {
    return std::chrono::duration<double>(std::chrono::steady_clock::now().time_since_epoch()).count();
  }

private:
  /// Returns the phase that was left.
  Phase *enter(Phase *next)
  {
    const double time = now();
    if (current != nullptr)
      current->seconds += time - since;
    since = time;
    Phase *left = current;
    current = next;
    return left;
  }

  std::map<std::string, Phase> phases;
  Phase *current = nullptr;
  double since = 0;
};
} // namespace bora::internal
