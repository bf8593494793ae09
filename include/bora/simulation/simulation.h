#pragma once

#include <bora/base/parameters.h>
#include <bora/physics/field_registry.h>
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

  /// Where a field has its values.
  struct Node
  {
    Location location; ///< On a slice, its y is the height.
    double area;       ///< Its share of the mesh, in m².
  };

  /// The state's, the tracers' and the schemes' fields, and those that are derived from them.
  std::vector<FieldSpec> fields() const;

  /// This rank's nodes of a @p field, cell by cell. They change with the degrees. In three dimensions all
  /// fields have the same, and the field `z` holds the levels' heights.
  std::vector<Node> nodes(const std::string &field) const;

  /// A field's values: for each of nodes(), its one value or its whole column. Levels count from the ground
  /// up. On the sphere `u` and `v` are eastward and northward. Throws std::invalid_argument for an unknown @p
  /// field.
  std::vector<double> get(const std::string &field) const;

  /**
   * Replaces a carried or stored field by @p values like those of get(). The others stay as they are, so a
   * change of θ is one of the density too, and the fixers keep the new masses. Only w adjusts, until no air
   * passes through the ground. Values that are unchanged on all ranks alter no bit.
   *
   * Throws std::invalid_argument on all ranks, and changes nothing, if the values are unfit on any.
   */
  void set(const std::string &field, const std::vector<double> &values);

  /// The same from vectors like Snapshot::vector(), one for each of the field's levels.
  void set_vectors(const std::string &field, const std::vector<DistributedVector> &levels);

private:
  struct Parts;
  std::unique_ptr<Parts> parts;
};
} // namespace bora
