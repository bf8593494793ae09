#pragma once

#include <bora/base/parameters.h>
#include <bora/simulation/snapshot.h>

namespace bora
{
/**
 * An experiment inside a program of your own, which needs an MpiSession.
 *
 * It takes the same steps as the program `bora`, but writes no files and calls no Postprocessor. Several may
 * exist at once. All functions but time() and end_time() are collective.
 */
class Simulation
{
public:
  /**
   * Sets up the initial state. Throws InputError on bad input; warnings go to std::clog.
   *
   * @param parameter_file Its path, or "" for none.
   * @param settings Override the file, as `--set` does.
   * @param communicator The ranks that share the work.
   */
  explicit Simulation(const std::string &parameter_file, const Settings &settings = {},
                      MPI_Comm communicator = MPI_COMM_WORLD);
  Simulation(Simulation &&other) noexcept;            ///< Snapshots stay valid.
  Simulation &operator=(Simulation &&other) noexcept; ///< Snapshots of @p other stay valid.
  ~Simulation();

  /// Seconds since the start.
  double time() const;

  /// `Time/End`, in s.
  double end_time() const;

  /// Takes one step; time() must be before end_time(). Throws NumericalError if the step fails.
  void step();

  /// Steps until time() equals @p target, which may lie beyond end_time(). Steps are shortened to land on it.
  /// Throws NumericalError if a step fails, and std::invalid_argument if @p target lies in the past.
  void advance_to(double target);

  /// The present state.
  Snapshot snapshot() const;

private:
  struct Parts;
  std::unique_ptr<Parts> parts;
};
} // namespace bora
