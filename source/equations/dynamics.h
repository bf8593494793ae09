#pragma once

#include <vector>

namespace bora::internal
{
/// The outcome of an implicit stage.
template <typename FieldType>
struct BasicSolution
{
  std::vector<FieldType> variables;
  int iterations;
};

/**
 * An equation set Dq/Dt = f(q) + s(q, t), where D/Dt follows the flow: all that a time scheme knows of it.
 * The tendency f holds the fast terms, and is implicit; the sources s are slow, and explicit. All functions
 * are collective.
 */
template <typename FieldType>
class Dynamics
{
public:
  using Variables = std::vector<FieldType>;

  virtual ~Dynamics() = default;

  /// Announces a step from @p q whose first solve has the implicit @p weight, for work that its solves share.
  virtual void begin_step(const Variables & /*q*/, double /*weight*/) {}

  /// A steady part L of the variables whose advection, -v·∇L, is included in f; or nothing. The transport
  /// then moves only q - L.
  virtual Variables layering() const { return {}; }

  /// f(q).
  virtual Variables tendency(const Variables &q) const = 0;

  /// q + @p length × f(q). Equations may do that in one pass over the memory.
  virtual Variables forward_step(const Variables &q, double length) const
  {
    return combine(length, tendency(q), 1, q);
  }

  /// Adds @p factor times s(q, t) to @p sum.
  virtual void add_sources(const Variables & /*q*/, double /*time*/, double /*factor*/,
                           Variables & /*sum*/) const
  {
  }

  /// Lets open sides draw the @p rhs of a solve toward that of their driver at this @p time.
  virtual void relax(const Variables & /*estimate*/, double /*time*/, double /*weight*/,
                     Variables & /*rhs*/) const
  {
  }

  /// Solves q - τ f(q) = rhs for the @p weight τ, linearized about an @p estimate of q.
  virtual BasicSolution<FieldType> solve(Variables rhs, const Variables &estimate, double weight) = 0;

  /// A solve may stabilize the transport by a term in q - estimate. This adds that term to @p sum.
  virtual void add_stabilization(const Variables & /*q*/, const Variables & /*estimate*/, double /*weight*/,
                                 Variables & /*sum*/) const
  {
  }
};

/**
 * What the tracers do to the variables within a step: sources, and an *adjustment* that takes no time, such
 * as condensation. The scheme advances the variables y as if nothing had adjusted since the step's start,
 * with the tendency f(y + a) of those that have. That keeps its order. The step ends with y + a.
 */
template <typename FieldType>
class TracerCoupling
{
public:
  using Variables = std::vector<FieldType>;

  /// What is known of a stage's end before its solve.
  struct StageEnd
  {
    const Variables &estimate;
    const Variables &tracers;
    double weight;  ///< τ
    double elapsed; ///< Since the step's start, in s.
  };

  virtual ~TracerCoupling() = default;

  /// Adds @p factor times the sources to @p sum.
  virtual void add_sources(const Variables &q, const Variables &tracers, double factor,
                           Variables &sum) const = 0;

  /// Finds the adjustment a at the @p end of a stage, and adds it to the @p rhs of the solve.
  virtual void adjust(const StageEnd &end, Variables &rhs) = 0;

  /// Adds @p factor times the latest adjustment to @p sum.
  virtual void add_adjustment(double factor, Variables &sum) const = 0;
};
} // namespace bora::internal
